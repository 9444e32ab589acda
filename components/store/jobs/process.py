"""The process that does one job. It reads the work on standard input, and writes its progress and then its outcome."""

import os
import pickle
import signal
import sys

from baglimit.engine import BaglimitError


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(os, "nice"):
        os.nice(5)
    channel, sys.stdout = sys.stdout.buffer, sys.stderr

    def send(message: object) -> None:
        try:
            pickle.dump(message, channel)
            channel.flush()
        except OSError:  # The supervisor has gone.
            os._exit(1)

    function, arguments = pickle.load(sys.stdin.buffer)
    try:
        outcome = function(*arguments, progress=lambda share, step: send((float(share), step)))
    except BaglimitError as error:
        outcome = error
    send(pickle.dumps(outcome))
