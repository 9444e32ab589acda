"""Forms, whose fields go to one of the page's actions. Unlike controls, they are not kept in the address."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import html


def form(action: str, children: Sequence[Any], class_name: str = "", **fixed: str) -> html.Form:
    about: dict[str, Any] = {"data-action": json.dumps({"action": action, **fixed})}
    return html.Form(list(children), className=f"form {class_name}", **about)


def submit(label: str, class_name: str = "button primary", **more: str) -> html.Button:
    """`more` is added to the form's fields when this is the button pressed."""
    about: dict[str, Any] = {"data-fields": json.dumps(more)}
    return html.Button(label, type="submit", className=class_name, **about)


def text(name: str, label: str, value: str = "", *, maxLength: int = 500, **options: Any) -> dmc.TextInput:
    return dmc.TextInput(name=name, label=label, value=value, size="xs", inputProps={"maxLength": maxLength}, **options)


def choice(name: str, label: str, options: Mapping[str, str], value: str, note: str = "") -> html.Label:
    """A list that sends its form as soon as it is changed."""
    about: dict[str, Any] = {"data-value": value}
    select = html.Select([html.Option(text, value=key) for key, text in options.items()], name=name, **about)
    return html.Label([html.Span(label), select, *([html.Small(note)] if note else [])], className="choice")


def upload(path: str, label: str, endings: str, class_name: str = "button", *children: Any) -> html.Button:
    """A button that takes files, chosen or dropped on it, and posts them to `path`."""
    about: dict[str, Any] = {"data-upload": path, "data-accept": endings}
    return html.Button([html.Strong(label, className="upload-label"), *children], type="button", className=class_name,
                       **about)  # fmt: skip
