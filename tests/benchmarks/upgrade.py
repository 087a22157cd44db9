"""`luys migrate` on a database of release 0.1, which that release's own seeding makes."""

import re
import subprocess
import sys
import tempfile
from functools import partial
from itertools import pairwise

from core.storage.schema import revisions
from tests.benchmarks import databases, seeding
from tests.benchmarks.measuring import Figure, measure, measure_luys, report_medians
from tests.benchmarks.seeding.customers import NOW, card_of
from tests.support.command import environment
from tests.support.outside import CHECKOUT

_RELEASE = "825d651"
_PREFIX = f"{databases.PREFIX}first_"
_SLOWEST = 3
_SEED = """
from tests.benchmarks import seeding
seeding._PREFIX, seeding.months = {prefix!r}, {months}
with seeding.seeded({cards}, copy=False):
    pass
"""
# The command itself, with the millisecond at which Alembic begins each revision.
_MIGRATE = """
import atexit, logging, sys
handler, log = logging.StreamHandler(sys.stdout), logging.getLogger("alembic")
handler.setFormatter(logging.Formatter("%(relativeCreated)d %(message)s"))
log.addHandler(handler)
log.setLevel("INFO")
atexit.register(log.info, "-> end")
from api.cli import main
main()
"""
_TABLES = "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()"


def main(scale: float) -> None:
    cards = seeding.cards_at(scale)
    kept = f"{_PREFIX}{cards}_{seeding.months}"
    if not databases.note_on(kept):
        _seed_with_release(cards)
    report_medians(partial(_measure, kept, cards, []))


def _seed_with_release(cards):
    archive = subprocess.run(["git", "-C", CHECKOUT, "archive", _RELEASE], capture_output=True)
    if archive.returncode:
        raise RuntimeError(f"This checkout's history lacks {_RELEASE}: {archive.stderr.decode()}")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        script = _SEED.format(prefix=_PREFIX, months=seeding.months, cards=cards)
        variables = environment() | {"PYTHONPATH": folder}
        subprocess.run([sys.executable, "-c", script], cwd=folder, env=variables, check=True)


def _measure(kept, cards, slowest, run):
    """The first run checks the books, and fills `slowest` with the revisions that every run reports."""
    with databases.copy_of(kept) as url:
        seed = seeding.Seed(url, cards, seeding.months)
        if run == 1:
            print(seed)
            # From the kept database, so that the copy is no warmer than in the other runs.
            tables = [name for (name,) in seed.sql(_TABLES)]
            before = _contents(databases.url_of(kept), tables)
        done = measure([sys.executable, "-c", _MIGRATE, "migrate"], database_url=url)
        assert seed.sql("SELECT version_num FROM alembic_version") == [(revisions()[-1],)], done.output
        if run == 1:
            assert _contents(url, tables) == before, "the upgrade changed the books"
            _check_statement(seed)
    begun = re.findall(r"^(\d+) .*-> (\w+)", done.output, re.MULTILINE)
    seconds = {name: (int(until) - int(since)) / 1000 for (since, name), (until, _) in pairwise(begun)}
    last = seconds.pop(revisions()[-1])
    slowest[:] = slowest or sorted(seconds, key=seconds.get, reverse=True)[:_SLOWEST]
    return [
        *done.figures("luys migrate"),
        *(Figure(f"revision {name}", seconds[name], "{:.2f} s") for name in slowest),
        Figure("the last revision, statistics and commit", last, "{:.2f} s"),
    ]


def _contents(url, tables):
    """Every table's number of rows, and the sum of the ledger."""
    counts = {table: databases.sql(url, f"SELECT count(*) FROM {table}") for table in tables}
    return counts, databases.sql(url, "SELECT sum(amount) FROM ledger")


def _check_statement(seed):
    [(luma,)] = seed.sql("SELECT total FROM bills WHERE account_id = 1 ORDER BY month DESC LIMIT 1")
    done = measure_luys("--now", NOW.isoformat(), "statement", card_of(1), database_url=seed.url)
    assert card_of(1) in done.output and f"{luma // 100:,}.{luma % 100:02}" in done.output, done.output
