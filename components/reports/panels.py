"""Small multiples within one figure, so that they share a title and are exported together."""

from collections.abc import Sequence
from typing import Any

from . import theme

_GAP_X, _GAP_PIXELS = 0.035, 24


def figure(
    panels: Sequence[tuple[str, list[dict[str, Any]]]],
    x: dict[str, Any],
    y: dict[str, Any],
    *,
    columns: int = 3,
    row_height: int = 90,
) -> theme.Figure:
    """Each panel has a name and traces. If `y` has a range, the panels share both scales."""
    columns, shared = min(columns, len(panels)), "range" in y
    rows, gap = -(-len(panels) // columns), _GAP_X if shared else 3 * _GAP_X
    height, between = max(rows * row_height, 220), _GAP_PIXELS if shared else 2 * _GAP_PIXELS
    axes: dict[str, Any] = {}
    traces, labels, named = [], [], set()
    for place, (name, own) in enumerate(panels):
        row, column = divmod(place, columns)
        # Plotly's first axes are those of the lowest panel on the left.
        number = "" if place == (rows - 1) * columns else str(place + 2)
        step = (1 + (between - _GAP_PIXELS) / height) / rows
        left, top = column / columns * (1 + gap), 1 - row * step - _GAP_PIXELS / height
        across, down = [left, min(left + (1 + gap) / columns - gap, 1)], [max(top - step + between / height, 0), top]
        lowest = row == rows - 1
        own_x = _axis(x, across, f"y{number}", ticks=lowest or not shared, titled=lowest and column == 0)
        axes[f"xaxis{number}"] = own_x | {"showgrid": False}
        middle = place == rows // 2 * columns
        axes[f"yaxis{number}"] = _axis(y, down, f"x{number}", ticks=not (column and shared), titled=middle)
        labels.append(
            {"text": theme.safe(name), "x": left, "y": top, "xref": "paper", "yref": "paper", "xanchor": "left",
             "yanchor": "bottom", "showarrow": False, "font": {"size": 11}}
        )  # fmt: skip
        for trace in own:
            traces.append(
                trace | {"xaxis": f"x{number}", "yaxis": f"y{number}", "showlegend": trace["name"] not in named}
            )
            named.add(trace["name"])
    bottom_left = axes.pop("xaxis"), axes.pop("yaxis")
    return theme.figure(traces, *bottom_left, annotations=labels, meta={"height": height + 70}, **axes)


def _axis(shared: dict[str, Any], domain: list[float], anchor: str, *, ticks: bool, titled: bool) -> dict[str, Any]:
    title = shared["title"] if titled else {"text": ""}
    return {"nticks": 4, **shared, "domain": domain, "anchor": anchor, "showticklabels": ticks, "title": title}
