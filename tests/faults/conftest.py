import pytest

from tests.faults.standby import primary_with_standby

pytest.register_assert_rewrite("tests.faults.promises", "tests.faults.errands")


@pytest.fixture(params=["sqlite", "postgres"])
async def pair(request):
    """PostgreSQL's two servers, which the test makes itself. None on SQLite."""
    if request.param == "sqlite":
        yield None
    else:
        async with primary_with_standby() as made:
            yield made


@pytest.fixture
def database_url(pair, sqlite_url):
    return pair.url if pair else sqlite_url
