"""Each public function documents its parameters and its result, and each public class its fields."""

import ast
import dataclasses
import inspect
import re
from importlib import import_module
from itertools import pairwise

import pytest

from tests.support import ROOT

_PROMISED = (ROOT / "docs" / "python.md").read_text(encoding="utf-8").partition("## The public names")[2]
MODULES = [f"baglimit.{name}" for name in re.findall(r"^\| `([\w.]+)` \|", _PROMISED, re.MULTILINE)]


def entries(thing, *headings):
    """The names that these sections of a numpy-style docstring describe."""
    sections = re.split(r"^(\w[\w ]+)\n-{3,}$", inspect.cleandoc(thing.__doc__ or ""), flags=re.MULTILINE)
    text = "".join(body for heading, body in pairwise(sections) if heading in headings)
    heads = re.findall(r"^(\S.*?)(?: : .*)?\n +\S", text, re.MULTILINE)
    return {name.strip("\\* ") for head in heads for name in head.split(",")}


def described_fields(kind):
    """Those in its docstring, and those with a docstring of their own."""
    body = ast.parse(inspect.getsource(kind)).body[0].body
    own = {a.target.id for a, b in pairwise(body) if isinstance(a, ast.AnnAssign) and isinstance(b, ast.Expr)}
    return own | entries(kind, "Parameters", "Attributes")


def omissions(thing):
    if inspect.isclass(thing):
        if not ast.get_docstring(ast.parse(inspect.getsource(thing)).body[0]):
            return ["a docstring"]
        if not dataclasses.is_dataclass(thing):
            return []
        described = set().union(*map(described_fields, filter(dataclasses.is_dataclass, thing.__mro__)))
        return [
            field.name for field in dataclasses.fields(thing) if field.name not in described and field.name[0] != "_"
        ]
    signature = inspect.signature(thing)
    differing = sorted(entries(thing, "Parameters") ^ set(signature.parameters))
    has_result = signature.return_annotation is None or entries(thing, "Returns", "Yields")
    return differing + ([] if has_result else ["Returns"])


@pytest.mark.parametrize("name", MODULES)
def test_every_public_name_is_documented(name):
    module = import_module(name)
    things = {each: inspect.unwrap(getattr(module, each)) for each in module.__all__ if each not in ("app", "server")}
    found = {
        each: omissions(thing) for each, thing in things.items() if inspect.isfunction(thing) or inspect.isclass(thing)
    }
    assert {each: lacking for each, lacking in found.items() if lacking} == {}


def test_a_missing_parameter_or_result_is_found():
    def half(length, weight):
        """Half described.

        Parameters
        ----------
        length : float
            In cm.
        """

    assert omissions(half) == ["weight", "Returns"]
