"""Fits for the data that each page opens on, started ahead of need, so that a first visit finds its answer."""

import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from baglimit.components.store import jobs
from baglimit.components.ui.page import Page
from baglimit.engine import BaglimitError

_LONGEST_WAIT_SECONDS, _HEAD_START_SECONDS = 120, 4


def warm(pages: Sequence[Page]) -> None:
    """One at a time, so that a visitor's own fit never waits behind more than one."""

    def show(page: Page) -> None:
        state = page.state({})
        page.show(state)
        if state.has_more:
            raise jobs.Unfinished("", page.title, "", 0)

    def work() -> None:
        for page in (page for page in pages if page.method):
            with suppress(BaglimitError):
                jobs.wait_for(partial(show, page), _LONGEST_WAIT_SECONDS)
            if page is pages[0]:
                time.sleep(_HEAD_START_SECONDS)  # The browser that is opening on this page needs the cores.

    threading.Thread(target=work, daemon=True).start()
