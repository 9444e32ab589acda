"""Consoles and pipes whose encoding lacks the characters that baglimit prints."""

import ast
import io
import sys

import pytest

from baglimit.cli import main
from baglimit.cli.console import fit_encoding
from baglimit.cli.run import COMMANDS
from tests.support import ROOT


class Console(io.BytesIO):
    def isatty(self):
        return True


@pytest.fixture
def printed(monkeypatch):
    def run(kind, encoding, *arguments):
        stream = io.TextIOWrapper(kind(), encoding, write_through=True)
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", stream)
            patch.setattr(sys, "stderr", stream)
            try:
                main(arguments)
            except SystemExit as stop:
                assert stop.code == 0
        return stream.buffer.getvalue()

    return run


def on_console(text, encoding):
    stream = io.TextIOWrapper(Console(), encoding, write_through=True)
    fit_encoding(stream)
    stream.write(text)
    return stream.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize("kind", [Console, io.BytesIO])
@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_a_cut_keeps_its_sign(printed, kind, encoding):
    text = printed(kind, encoding, "predict", "snapper", "--bag-limit", "0").decode(encoding)
    assert "?" not in text
    wide = printed(kind, "utf-8", "predict", "snapper", "--bag-limit", "0").decode()
    cuts = [word for word in wide.split() if word.startswith("−")]
    assert cuts and all(cut.replace("−", "-") in text for cut in cuts)


def test_symbols_are_spelled_only_where_the_console_lacks_them():
    text = "−19.4% ≥ 2 × π → B₀, Māori Thérèse 湖"
    assert on_console(text, "cp1252") == "-19.4% >= 2 × pi -> B0, Maori Thérèse \\u6e56"
    assert on_console(text, "ascii") == "-19.4% >= 2 x pi -> B0, Maori Therese \\u6e56"
    assert on_console(text, "utf-8") == text


def test_every_symbol_that_a_command_can_print_has_a_spelling():
    files = [file for part in ("cli", "components/reports", "engine") for file in (ROOT / part).rglob("*.py")]
    trees = (ast.parse(file.read_text(encoding="utf-8")) for file in files)
    nodes = [node for tree in trees for node in ast.walk(tree)]
    docstrings = {id(node.value) for node in nodes if isinstance(node, ast.Expr)}
    texts = [str(node.value) for node in nodes if isinstance(node, ast.Constant) and id(node) not in docstrings]
    symbols = {letter for text in texts for letter in text if not letter.isascii() and letter.isprintable()}
    assert "−" in symbols
    assert [letter for letter in symbols if on_console(letter, "ascii").startswith(("\\", "?"))] == []


def test_help_and_errors_are_spelled_too(printed):
    for command in COMMANDS:
        assert b"\\u" not in printed(Console, "ascii", command, "--help")
    assert b'">=5"' in printed(Console, "cp1252", "predict", "snapper", "--bag-limit", "≥5")


def test_a_pipe_gets_a_name_whole_and_a_table_exactly(printed):
    named = ("snapper", "--set", "name=Māori × 湖")
    assert "Māori x 湖" in printed(io.BytesIO, "cp1252", "predict", *named).decode()
    assert "Māori × 湖" in printed(io.BytesIO, "cp1252", "grid", *named, "--bag-limits", "1:2").decode()
