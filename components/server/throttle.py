"""Work that a page can do without, such as intervals, gives way when many people are using the server."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

_REST_FOR_EACH_SECOND, _LONGEST_REST, _LONGEST_BUSY_REST = 2.0, 1.0, 10.0


class Throttle:
    """Lets one piece of work run at a time, for about a third of the time at most. One user never meets the limit.

    It rests for longer by each request that had to share the server with it.
    """

    def __init__(self) -> None:
        self._lock, self._next_start, self._urgent = threading.Lock(), 0.0, 0

    @contextmanager
    def urgent(self) -> Iterator[bool]:
        """For work that cannot wait, and so always has time."""
        self._urgent += 1
        yield True

    @contextmanager
    def slot(self) -> Iterator[bool]:
        """Whether there is time now. It never waits."""
        start = monotonic()
        if start < self._next_start or not self._lock.acquire(blocking=False):
            yield False
            return
        before = self._urgent
        try:
            yield True
        finally:
            end, held_up = monotonic(), self._urgent - before
            rest = (end - start) * _REST_FOR_EACH_SECOND * (1 + held_up)
            self._next_start = end + min(rest, _LONGEST_BUSY_REST if held_up else _LONGEST_REST)
            self._lock.release()
