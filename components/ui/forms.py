"""Forms, whose fields go to one of the page's actions. Unlike controls, they are not kept in the address."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import html

from baglimit.engine.data.sheet import MOST_BYTES

LONGEST_BOX, LONGEST_AREA = 500, 100_000


def form(action: str, children: Sequence[Any], class_name: str = "", **fixed: str) -> html.Form:
    about: dict[str, Any] = {"data-action": json.dumps({"action": action, **fixed})}
    return html.Form(list(children), className=f"form {class_name}", **about)


def submit(label: str, class_name: str = "button primary", **more: str) -> html.Button:
    """`more` is added to the form's fields when this is the button pressed."""
    about: dict[str, Any] = {"data-fields": json.dumps(more)}
    return html.Button(label, type="submit", className=class_name, **about)


def text(name: str, label: str, value: str = "", *, maxLength: int = 500, **options: Any) -> dmc.TextInput:
    return dmc.TextInput(name=name, label=label, value=value, size="xs", inputProps={"maxLength": maxLength}, **options)


def live_form(action: str, children: Sequence[Any], identity: str, last_edit: int) -> html.Form:
    """A form of `box`, `area` and `choice` fields, which sends each of them as it is changed.

    The browser owns those fields, so that no reply can disturb one that is being typed in. With the changed fields it
    sends `edit`, a rising number. A field takes the server's value only once `last_edit` has caught up with it.
    """
    about: dict[str, Any] = {
        "data-action": json.dumps({"action": action}),
        "data-live": identity,
        "data-edit": last_edit,
    }
    return html.Form(list(children), className="form", **about)


def _field(name: str, label: str, note: str, error: str, *, bare: bool = False, **spec: Any) -> html.Div:
    identifier = f"field-{hashlib.sha256(name.encode()).hexdigest()[:12]}"
    spec |= {"name": name, "id": identifier, "label": label, "invalid": bool(error)}
    about: dict[str, Any] = {"data-input": json.dumps(spec)}
    hint = html.Small(error or note, id=f"{identifier}-hint", className="error" if error else "")
    parts = [html.Div(**about), hint] if error or note else [html.Div(**about)]
    return html.Div(parts if bare else [html.Label(label, htmlFor=identifier), *parts], className="entry")


def box(
    name: str, label: str, value: str = "", note: str = "", *, placeholder: str = "", error: str = "", offers: str = ""
) -> html.Div:
    """`offers` names the `suggestions` that it offers as it is typed in."""
    spec = {"value": value, "placeholder": placeholder, "most": LONGEST_BOX, "offers": offers}
    return _field(name, label, note, error, bare=False, tag="input", **spec)


def suggestions(name: str, texts: Sequence[str]) -> html.Div:
    spec = {"tag": "datalist", "name": name, "id": name, "options": [(text, "") for text in texts]}
    about: dict[str, Any] = {"data-input": json.dumps(spec)}
    return html.Div(hidden=True, **about)


def area(name: str, label: str, value: str, note: str = "", *, placeholder: str = "", error: str = "") -> html.Div:
    return _field(name, label, note, error, tag="textarea", value=value, placeholder=placeholder, most=LONGEST_AREA)


def choice(
    name: str,
    label: str,
    options: Mapping[str, str],
    value: str,
    note: str = "",
    *,
    error: str = "",
    bare: bool = False,
) -> html.Div:
    """A list. If it is `bare`, what stands beside it says what it is, and its label is only spoken."""
    return _field(name, label, note, error, bare=bare, tag="select", value=value, options=list(options.items()))


def fold(name: str, title: Any, children: Sequence[Any], *, is_open: bool = False) -> html.Details:
    """A part of a live form that stays as the user left it. It opens by itself when `is_open` becomes true."""
    about: dict[str, Any] = {"data-fold": json.dumps([name, is_open])}
    return html.Details([html.Summary(title), *children], className="more", **about)


def upload(
    path: str, label: str, class_name: str = "button", *children: Any, endings: str = "", most_bytes: int = MOST_BYTES
) -> html.Button:
    """A button that takes files, chosen or dropped on it, and posts them to `path`. Without `endings`, any file."""
    about: dict[str, Any] = {"data-upload": path, "data-accept": endings, "data-most": most_bytes}
    return html.Button([html.Strong(label, className="upload-label"), *children], type="button", className=class_name,
                       **about)  # fmt: skip
