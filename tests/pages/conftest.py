import pytest

from baglimit.components.store import jobs


@pytest.fixture(scope="package")
def fits():
    return {}


@pytest.fixture(autouse=True)
def foreground(fits):
    """Fits run in this process, and once for all of these tests."""
    with jobs.in_foreground(fits):
        yield
