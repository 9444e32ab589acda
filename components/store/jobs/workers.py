"""Jobs handed to Celery workers through Redis. Needs the `team` extra."""

from functools import cache

from celery import Celery
from kombu.exceptions import OperationalError

from baglimit.components.server import config
from baglimit.components.store.backend import BackendError, RedisBackend, backend
from baglimit.components.store.cache import CODE_HASH

from .entries import LONGEST_JOB_SECONDS, beat
from .supervisor import BUSY, MOST_WAITING, supervise

# A worker with other code could give other numbers, so it never sees the work.
_QUEUE = f"baglimit-{CODE_HASH}"


@cache
def _celery(address: str) -> Celery:
    app = Celery("baglimit", broker=address, set_as_current=False)
    app.conf.update(
        task_default_queue=_QUEUE,
        task_ignore_result=True,
        task_publish_retry_policy={"max_retries": 1},
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        # A job that a busy worker had taken in advance would be lost with that worker.
        worker_disable_prefetch=True,
        worker_enable_remote_control=False,
    )
    app.task(name="supervise", shared=False, lazy=False)(supervise)
    return app


def send(job: str, token: str, work: bytes) -> None:
    redis = backend()
    assert isinstance(redis, RedisBackend)
    if redis.length_of(_QUEUE) >= MOST_WAITING:
        raise BackendError(BUSY)
    step = "Waiting for a worker. If this lasts, none of this version is running: start one with baglimit worker."
    beat(job, 0, step, LONGEST_JOB_SECONDS)
    try:
        _celery(config.redis_address()).send_task("supervise", (job, token, work), argsrepr=job[:12])
    except OperationalError:
        raise BackendError("The fit could not be handed to a worker. Try again shortly.") from None


def work() -> None:
    """Take jobs until stopped. Threads will do, since each job has a process of its own."""
    options = ["--pool=threads", f"--concurrency={config.jobs_at_once()}", "--loglevel=INFO"]
    quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    _celery(config.redis_address()).worker_main(["--quiet", "worker", *options, *quiet])
