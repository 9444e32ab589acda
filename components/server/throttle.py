"""Work that a page can do without, such as intervals, gives way when many people are using the server."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

_REST_FOR_EACH_SECOND, _LONGEST_REST = 2.0, 1.0


class Throttle:
    """Lets one piece of work run at a time, for about a third of the time at most. One user never meets the limit."""

    def __init__(self) -> None:
        self._lock, self._next_start = threading.Lock(), 0.0

    @contextmanager
    def slot(self) -> Iterator[bool]:
        """Whether there is time now. It never waits."""
        start = monotonic()
        if start < self._next_start or not self._lock.acquire(blocking=False):
            yield False
            return
        try:
            yield True
        finally:
            end = monotonic()
            self._next_start = end + min(_REST_FOR_EACH_SECOND * (end - start), _LONGEST_REST)
            self._lock.release()
