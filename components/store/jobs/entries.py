"""What the backend says about a job, which is all that its askers and its supervisor share.

- A *token* says that the job was started, by whom, or that it was cancelled.
- A *heartbeat* holds its progress, and fades within seconds of the last beat.
- Its *result* is kept under the job's own key.

So a token with neither a heartbeat nor a result is a job that died.
"""

from baglimit.components.store.backend import backend

CANCELLED = "cancelled"
LONGEST_JOB_SECONDS = 1800
TOKEN_SECONDS = 2 * LONGEST_JOB_SECONDS
HEARTBEAT_SECONDS = 8


def token_key(job: str) -> str:
    return f"token:{job}"


def heartbeat_key(job: str) -> str:
    return f"heartbeat:{job}"


def beat(job: str, share: float, step: str, seconds: int = HEARTBEAT_SECONDS) -> None:
    backend().set(heartbeat_key(job), (share, step), seconds)
