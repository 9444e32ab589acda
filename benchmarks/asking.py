"""The request that a page's script makes, for callers with no browser."""

import json
from collections.abc import Mapping
from typing import Any

PATH = "/view"


def question(page: str, query: Mapping[str, Any], shapes: dict[str, str] | None = None, **more: Any) -> dict[str, Any]:
    return {"page": page, "query": query, "shapes": shapes or {}, **more}


def answer(reply: Mapping[str, Any] | None) -> dict[str, Any]:
    """The view, with the regions' components as text under `regions`. It is empty if the server put the request off."""
    if reply is None:
        return {}
    return {**reply["view"], "shapes": reply["shapes"], "regions": json.dumps(reply["regions"], ensure_ascii=False)}
