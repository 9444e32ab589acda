"""Windows refuses to replace or delete a file that is open. Here the refusals are simulated."""

import errno
import os

import pytest

from baglimit.components.store import backend, storage
from tests.support import refusal

NOTES = storage.Store("notes", "txt", 5)


@pytest.fixture
def hold(home, monkeypatch):
    """Makes the next few attempts of each kind fail."""

    def refuse(times, *names):
        def held(change, left):
            def attempt(*arguments, **options):
                if next(left, None) is not None:
                    raise PermissionError(errno.EACCES, "The file is in use")
                return change(*arguments, **options)

            return attempt

        for name in names:
            monkeypatch.setattr(os, name, held(getattr(os, name), iter(range(times))))

    monkeypatch.setattr(storage.time, "sleep", lambda seconds: None)
    return refuse


def test_a_file_that_is_open_for_a_moment_is_replaced_and_deleted(hold):
    key = NOTES.save(b"old")
    hold(3, "replace")
    NOTES.save(b"new", key)
    assert NOTES.find(key).read_bytes() == b"new"
    hold(3, "unlink")
    NOTES.delete(key)
    assert NOTES.find(key) is None


def test_a_file_that_stays_open_is_kept_whole_with_a_remedy(hold):
    key = NOTES.save(b"old")
    hold(100, "replace", "unlink")
    assert "Close any program" in refusal(NOTES.save, b"new", key)
    assert "Close any program" in refusal(NOTES.delete, key)
    NOTES.delete_older_than(-1)
    assert NOTES.find(key).read_bytes() == b"old"


def test_open_files_in_the_cache_lose_no_result_and_keep_no_deleted_entry(hold, monkeypatch):
    monkeypatch.setenv("BAGLIMIT_CACHE_MB", "1")
    cache = backend.backend()
    cache.set("token", "taken", 60)
    cache.set_result("old", bytes(600_000))
    hold(100, "remove", "unlink")
    cache.set_result("new", bytes(600_000))
    cache.delete("token")
    assert (len(cache.get_result("new")), cache.get("token")) == (600_000, None)
