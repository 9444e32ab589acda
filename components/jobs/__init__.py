"""Long work, done in the background once for each set of parameters, with progress and cancel."""

from .asking import Unfinished, cancel, forget, in_foreground, patiently, result

__all__ = ["Unfinished", "cancel", "forget", "in_foreground", "patiently", "result"]
