import pytest

from tests.solar.street import Street


@pytest.fixture
def street(runtime):
    return Street(runtime)
