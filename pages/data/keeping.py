"""The card that says where stored work is, and how to back it up and get it back."""

from typing import Any

from dash import html

from baglimit.components.reports import words
from baglimit.components.server import config, visitors
from baglimit.components.store import backup, data_sets, recovery, scenarios
from baglimit.components.ui import blocks, controls, forms
from baglimit.components.ui.links import address
from baglimit.engine.errors import joined


def card() -> html.Section:
    counts = _counts(len(data_sets.STORE.own()), len(scenarios.STORE.own()))
    buttons = [
        *([controls.button("Back up everything", download="data/backup.zip")] if counts else []),
        forms.upload(address("/data/restore"), "Restore a backup", endings=".zip", most_bytes=backup.MOST_BYTES),
    ]
    holds = f"A backup is one file, with your {counts}. " if counts else ""
    return blocks.message(
        html.H2("Keep your work safe"),
        html.Div(buttons, className="buttons"),
        html.Small(f"{holds}Restoring adds what is missing, and changes nothing that is here."),
        *(_on_own_computer() if visitors.is_on_own_computer() else _on_a_server(has_work=bool(counts))),
    )


def _on_own_computer() -> list[Any]:
    where = html.Code(str(config.store_folder()))
    return [html.Small(["Every browser on this computer shows the same work. It is kept in ", where, "."])]


def _on_a_server(*, has_work: bool) -> list[Any]:
    who = "As you run this server, everyone's work is listed." if visitors.is_admin() else "Only this browser lists it."
    enter = forms.form(
        "recover", [forms.text("code", "Recovery code", autoComplete="off"), forms.submit("Get it back")]
    )
    ways: list[Any] = [
        "Open baglimit in the browser, and at the address, that you saved it in.",
        ["Or enter the recovery code that this page shows in that browser.", enter],
        "Or restore a backup. Old links to your data sets and scenarios also still open them.",
        "Failing those, ask whoever runs this server. They can see all that is stored, and send you its links.",
    ]
    return [
        html.Small(f"Your work stays on this server. {who} Anyone you give a link can see its data."),
        *([_code()] if has_work else []),
        forms.fold(
            "lost", "Is your work missing? Get it back", [html.Ol([html.Li(way) for way in ways], className="ways")]
        ),
    ]


def _code() -> html.Details:
    code = html.P(["Your recovery code is ", html.Code(recovery.code(), className="recovery-code")])
    note = html.Small("Keep it as you would a password. It brings your work to another browser, or back to this one.")
    return forms.fold("code", "Show my recovery code", [code, note])


def _counts(sets: int, saved: int) -> str:
    return joined([words.plural(count, noun) for count, noun in ((sets, "data set"), (saved, "scenario")) if count])


def restored(count: backup.Restored) -> str:
    added = _counts(count.data_sets, count.scenarios)
    parts = [f"Restored {added}." if added else "There was nothing to restore."]
    if count.here_already:
        parts.append(f"You already had {count.here_already:,} of the backup's data sets and scenarios.")
    if count.unreadable:
        parts.append(f"Left out: {words.plural(count.unreadable, 'file')}, damaged before the backup was made.")
    return " ".join(parts)
