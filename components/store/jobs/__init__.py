"""Long work, done in the background once for each set of parameters, with progress and cancel."""

from .client import Unfinished, cancel, forget, in_foreground, result, wait_for

__all__ = ["Unfinished", "cancel", "forget", "in_foreground", "result", "wait_for"]
