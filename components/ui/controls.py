"""Controls. Each stands for one field of the address, and `assets/state.js` keeps the two in step."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from baglimit.components.reports.rule_map import Scale, round_step
from baglimit.engine.data.inputs.derived import origin
from baglimit.engine.data.schema import SETTINGS, Setting

from .links import address
from .state import State


def control_id(field: Any, part: Any) -> dict[str, Any]:
    return {"field": field, "part": part}


def field(name: str, default: Any, children: list[Any], class_name: str = "control", **about: Any) -> html.Div:
    """The wrapper that tells the browser a field's name and default, and how its widgets show a value."""
    attributes: dict[str, Any] = {"data-field": name, "data-about": json.dumps({"default": default, **about})}
    return html.Div(children, className=class_name, **attributes)


def button(
    label: str, class_name: str = "button", *, title: str | None = None, pressed: bool | None = None, **data: Any
) -> html.Button:
    """A button for `assets/buttons.js`: `set` changes fields (None resets one), `action` goes to the server."""
    attributes: dict[str, Any] = {
        f"data-{name}": value if isinstance(value, str) else json.dumps(value) for name, value in data.items()
    }
    if pressed is not None:
        attributes["aria-pressed"] = str(pressed).lower()
    if title:
        attributes["aria-label"] = title
    return html.Button(label, type="button", className=class_name, **attributes)


def briefing(path: str) -> html.Button:
    """Opens the form of the briefing at this path."""
    return button("Briefing…", "button primary quiet", title="Write a briefing", briefing=path)


def hand_over(label: str, path: str, query: Mapping[str, str], note: str = "", takes: Sequence[str] = ()) -> html.P:
    """A link that sets fields of another page, and leaves the rest of that page as it was.

    The fields in `takes` go as they are here at the moment of the click.
    """
    about: dict[str, Any] = {"data-takes": json.dumps(takes)}
    if "data" not in query:
        note += " They go to whichever data set is open there, so it should be of the same fishery."
    link = html.A(label, href=address(path, query), className="button hand-over", **about)
    return html.P([link, note], className="handing")


def _box(setting: Setting, value: Any, unit: str, placeholder: str) -> dmc.NumberInput:
    return dmc.NumberInput(
        id=control_id(setting.name, "box"),
        value="" if value is None else value,
        placeholder=placeholder,
        suffix=unit if unit in ("", "%") else f" {unit}",
        allowNegative=setting.low < 0,
        thousandSeparator="," if setting.high > 10_000 else "",
        hideControls=True,
        size="xs",
        className="box",
        **{"aria-label": f"{setting.label}, typed"},
    )


def _slider(
    setting: Setting, value: float, span: tuple[float, float, float], marks: Sequence[tuple[float, str]]
) -> dmc.Slider:
    return dmc.Slider(
        id=control_id(setting.name, "slider"),
        value=min(max(value, span[0]), span[1]),
        min=span[0],
        max=span[1],
        step=span[2],
        marks=[{"value": place, "label": label} for place, label in marks if span[0] <= place <= span[1]],
        label=None,
        thumbLabel=setting.label,
        thumbSize=18,
        className="slider",
        size="sm",
    )


def limit(state: State, setting: Setting, scale: Scale) -> html.Div:
    """A slider and a box for one limit. The slider's mild end, or an empty box, is no limit."""
    value = state.value(setting, scale.current)
    none = scale.low - scale.step if scale.none_first else scale.high + scale.step
    span = (min(none, scale.low), max(none, scale.high), scale.step)
    marks = [(none, "none")]
    if scale.current is not None:
        near_none = abs(scale.current - none) < 0.16 * (span[1] - span[0])
        marks = [(none, "" if near_none else "none"), (scale.current, "now")]
    place = none if value is None else min(max(value, scale.low), scale.high)
    unit = state.unit if setting.kind == "length" else setting.unit
    head = html.Div([html.Span(setting.label), _box(setting, value, unit, "No limit")], className="control-head")
    children = [head, _slider(setting, place, span, marks)]
    return field(setting.name, scale.current, children, "control limit", none=none, low=scale.low, high=scale.high)


def limit_box(state: State, setting: Setting, label: str, current: float | None) -> html.Div:
    """A box alone, for a limit that few rules have. An empty box is no limit."""
    unit = state.unit if setting.kind == "length" else setting.unit
    box = _box(setting, state.value(setting, current), unit, "None")
    head = html.Div([html.Span(label, title=setting.help), box], className="control-head")
    return field(setting.name, current, [head], "control", none=-1)


def number(
    state: State,
    setting: Setting,
    default: float | None,
    span: tuple[float, float, float] | None = None,
    note: str | None = "",
    *,
    resting: float = 0,
    source: str = "",
    belongs_to: str = "",
) -> html.Div:
    """A box with a reset and, given a span (low, high, step) in the units shown, a slider.

    Shares show as percentages. Where the default is None, the slider waits at `resting`. The `source` of the
    default is shown until it is changed. The default is struck out once the field that it `belongs_to` is changed.
    The note is the setting's help unless one is given, and None leaves it out.
    """
    factor = 100 if setting.kind == "share" else 1
    value = state.value(setting, default)
    shown = None if value is None else float(f"{value * factor:.{4 if setting.kind == 'share' else 7}g}")
    unit = {"share": "%", "length": state.unit}.get(setting.kind, setting.unit if len(setting.unit) < 6 else "")
    reset = button("Reset", "reset", title=f"Reset: {setting.label}", set={setting.name: None})
    label = html.Span(setting.label, title=setting.help)
    children: list[Any] = [
        html.Div(
            [label, _box(setting, shown, unit, setting.when_absent if len(setting.when_absent) <= 12 else "Not set")],
            className="control-head",
        )
    ]
    about: dict[str, Any] = {"factor": factor} | ({"belongs_to": belongs_to} if belongs_to else {})
    if span:
        home = factor * (resting if default is None else default)
        children.append(_slider(setting, home if shown is None else shown, span, [(home, "")]))
        about |= {"low": span[0], "high": span[1], "resting": home}
    said: list[Any] = [
        html.Span("" if note is None else note or setting.help),
        *([html.Span(f" Source: {source}.", className="source")] if source else []),
    ]
    if linked := state.source_of(setting.name):
        said.insert(0, html.Strong(f"From {linked}. ", className="linked"))
    foot = html.Small(said)
    children.append(html.Div([foot, reset], className="control-foot"))
    return field(setting.name, default, children, **about)


def range_boxes(
    state: State, of: Setting, ends: Mapping[Setting, float | None], source: str = "", *, belongs_to: str = ""
) -> html.Div:
    """The low and the high end of a setting's range, side by side, each with its default."""
    factor, unit = (100, "%") if of.kind == "share" else (1, "")
    boxes = []
    for setting, default in ends.items():
        value = state.value(setting, default)
        box = _box(setting, None if value is None else float(f"{value * factor:.4g}"), unit, "Not set")
        about = {"belongs_to": belongs_to} if belongs_to and default is not None else {}
        boxes.append(field(setting.name, default, [box], factor=factor, **about))
    linked = next(filter(None, (state.source_of(setting.name) for setting in ends)), "")
    foot = html.Strong(f"From {linked}.", className="linked") if linked else html.Span(source and f"Source: {source}.")
    return html.Div([html.Span(of.label, title=of.help), boxes[0], "to", boxes[1], html.Small(foot)], className="range")


def assumption(state: State, name: str, used: float | None = None, *, slider: bool = True) -> html.Div:
    """One of the data set's settings, with its source. `used` is the value taken where the data set gives none."""
    setting, given = SETTINGS[name], state.original.setting(name)
    default = used if given is None else given
    source = state.original.sources.get(name) or "not stated"
    if name not in state.original.settings:
        source = origin(state.original, name)
    span = None
    if setting.kind == "yes/no":
        return select(state, name, setting.label, {"yes": "Yes", "no": "No"}, "yes" if given else "no", setting.help)
    if slider and setting.kind == "share":
        span = (0.0 + setting.above_low, 100.0, 1.0)
    elif slider and default:
        step = round_step(default, 100)
        span = (max(setting.low, step), min(setting.high, round(3 * default / step) * step), step)
    return number(state, setting, default, span, source=source)


def select(
    state: State, name: str, label: str, options: Mapping[str, str], default: str | None = None, note: str = ""
) -> html.Div:
    default = next(iter(options)) if default is None else default
    widget = dmc.Select(
        id=control_id(name, "choice"),
        label=label,
        value=state.choice(name, options, default),
        data=[{"value": value, "label": text} for value, text in options.items()],
        allowDeselect=False,
        searchable=len(options) > 12,
        size="sm",
    )
    return field(name, default, [widget, *([html.Div(html.Small(note), className="control-foot")] if note else [])])


def several(
    state: State,
    name: str,
    label: str,
    options: Mapping[str, str],
    placeholder: str,
    default: Sequence[str] = (),
    **about: Any,
) -> html.Div:
    widget = dmc.MultiSelect(
        id=control_id(name, "many"),
        label=label,
        value=state.several(name, options) if state.query.get(name) else list(default),
        data=[{"value": value, "label": text} for value, text in options.items()],
        placeholder=placeholder,
        size="sm",
    )
    return field(name, ",".join(default) or None, [widget], **about)


def segments(state: State, name: str, label: str, options: Mapping[str, str], default: str | None = None) -> html.Div:
    default = next(iter(options)) if default is None else default
    widget = dmc.SegmentedControl(
        id=control_id(name, "choice"),
        value=state.choice(name, options, default),
        data=[{"value": value, "label": text} for value, text in options.items()],
        size="xs",
        transitionDuration=0,
        **{"aria-label": label},
    )
    return field(name, default, [widget], "segments")


def weights(state: State) -> html.Div:
    return segments(state, "weights", "Unit of weight", {"metric": "kg, t", "pounds": "lb"}, state.usual_weights)


def folded(title: str, children: Sequence[Component], *, is_open: bool = False) -> html.Details:
    """Controls folded away, with a count of those changed and a reset for them all."""
    parts = [part for child in children for part in (child, *(child.children if _is_range(child) else ()))]
    names = [getattr(part, "data-field") for part in parts if hasattr(part, "data-field")]
    reset = button("Reset all", "button quiet reset-all", set=dict.fromkeys(names))
    summary = html.Summary([title, html.Span(className="changed-count")])
    return html.Details([summary, *children, reset], className="folded", open=is_open)


def _is_range(control: Component) -> bool:
    return getattr(control, "className", "") == "range"


def on_tabs(tabs: Sequence[str], children: Sequence[Any]) -> html.Div:
    """Controls that show only while one of these tabs is open."""
    return shown_when({"tab": tabs}, children)


def shown_when(values: Mapping[str, Sequence[str]], children: Sequence[Any], *, otherwise: bool = False) -> html.Div:
    """Controls that show only while any of these fields has one of its values or, with `otherwise`, while none has."""
    about: dict[str, Any] = {"data-when": json.dumps([values, otherwise])}
    return html.Div(list(children), className="sometimes", **about)


def linked_note(state: State, name: str) -> html.Div:
    """A setting that has no control of its own, with where it came from and a reset."""
    label, source = SETTINGS[name].label, state.source_of(name) or "the link"
    reset = button("Reset", "reset", title=f"Reset: {label}", set={name: None})
    foot = html.Div([html.Small(html.Strong(f"From {source}.", className="linked")), reset], className="control-foot")
    return field(name, None, [html.Span(label), foot])
