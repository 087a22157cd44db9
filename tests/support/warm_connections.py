"""Connections to PostgreSQL that pass from one test to the next.

A new connection has to read the catalogue and prepare each statement again, which costs more than most
tests' own SQL.
"""

import asyncio

from sqlalchemy import make_url
from sqlalchemy.ext.asyncio import AsyncEngine

from core.storage.database import Database

_MOST_KEPT = 4  # The server's connections are shared with the other workers.


class WarmConnections:
    """Lends its engines to one `Database` at a time. All else in that `Database` is new."""

    def __init__(self):
        self._loop = asyncio.get_running_loop()
        self._owner = None
        self._lent = False

    def database(self, url):
        database = Database(url)
        if self._lent or asyncio.get_running_loop() is not self._loop:
            return database
        self._lent = True
        self._owner = self._owner or Database(_keeping_more_statements(url))
        vars(database).update(self._engines(), close=self._take_back)
        return database

    def _engines(self):
        return {name: each for name, each in vars(self._owner).items() if isinstance(each, AsyncEngine)}

    async def _take_back(self):
        pools = [engine.pool for engine in self._engines().values()]
        if any(pool.checkedout() or pool.checkedin() > _MOST_KEPT for pool in pools):
            await self.close()
        self._lent = False

    async def close(self):
        if self._owner:
            await self._owner.close()


def _keeping_more_statements(url):
    more = make_url(url).update_query_dict({"prepared_statement_cache_size": "1000"})
    return more.render_as_string(hide_password=False)
