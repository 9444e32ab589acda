"""Results cached per parameter set, with Flask-Caching."""

import hashlib
from collections.abc import Callable
from typing import TypeVar

from flask import Flask
from flask_caching import Cache

from engine import VERSION

T = TypeVar("T")

MOST_QUICK_RESULTS = 60

_quick = Cache(with_jinja2_ext=False)


def start(server: Flask) -> None:
    _quick.init_app(
        server, {"CACHE_TYPE": "SimpleCache", "CACHE_THRESHOLD": MOST_QUICK_RESULTS, "CACHE_DEFAULT_TIMEOUT": 3600}
    )


def key_of(*parts: object) -> str:
    """Parts are plain values whose `repr` is exact. Give a data set as its fingerprint, never as its arrays."""
    return hashlib.sha256(repr((VERSION, parts)).encode()).hexdigest()


def remember(parts: tuple[object, ...], compute: Callable[[], T]) -> T:
    """The result for these parameters, computed only if it is not in the cache."""
    key = key_of(*parts)
    result = _quick.get(key)
    if result is None:
        result = compute()
        _quick.set(key, result)
    return result
