import pytest

from hydrolib.progress.store import store_of
from tests.progress.samples import learner_folder


@pytest.fixture(autouse=True)
def fresh_kernel():
    store_of.cache_clear()
    yield
    store_of.cache_clear()


@pytest.fixture
def folder(tmp_path):
    return learner_folder(tmp_path / "here")
