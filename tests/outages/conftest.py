import pytest

from tests.outages.dispatch import Dispatch


@pytest.fixture
def dispatch(runtime):
    return Dispatch(runtime)
