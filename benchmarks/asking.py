"""The request that a page's script makes, for callers with no browser."""

import json
from collections.abc import Mapping
from typing import Any

PATH = "/_dash-update-component"
_OUTPUTS = [("view", "data"), ("shapes", "data")]
_OUTPUTS += [(region, "children") for region in ("notices", "key-figures", "panel", "notes")]


def question(page: str, query: Mapping[str, Any], shapes: list[str] | None = None, **more: Any) -> dict[str, Any]:
    request = {"page": page, "query": query, "serial": 1, **more}
    return {
        "output": f"..{'...'.join('.'.join(output) for output in _OUTPUTS)}..",
        "outputs": [{"id": name, "property": part} for name, part in _OUTPUTS],
        "inputs": [{"id": "request", "property": "data", "value": request}],
        "state": [{"id": "shapes", "property": "data", "value": shapes}],
        "changedPropIds": ["request.data"],
    }


def answer(reply: Mapping[str, Any]) -> dict[str, Any]:
    """The view, with the regions' components as text under `regions`."""
    parts = dict(reply["response"])
    view = json.loads(parts.pop("view")["data"])[1]
    return {**view, "shapes": parts.pop("shapes")["data"], "regions": json.dumps(parts, ensure_ascii=False)}
