"""What the shelf says about a job, which is all that its askers and its supervisor share.

- A *ticket* says that the job was started, by whom, or that it was cancelled.
- A *pulse* holds its progress, and fades within seconds of the last beat.
- Its *result* is kept under the job's own key.

So a ticket with neither a pulse nor a result is a job that died.
"""

from ..shelf import shelf

CANCELLED = "cancelled"
LONGEST_JOB_SECONDS = 1800
TICKET_SECONDS = 2 * LONGEST_JOB_SECONDS
PULSE_SECONDS = 8


def ticket_key(job: str) -> str:
    return f"ticket:{job}"


def pulse_key(job: str) -> str:
    return f"pulse:{job}"


def beat(job: str, share: float, step: str, seconds: int = PULSE_SECONDS) -> None:
    shelf().write_note(pulse_key(job), (share, step), seconds)
