"""A PostgreSQL primary with a synchronous standby, and the failover from one to the other."""

import asyncio
from contextlib import asynccontextmanager

from tests.support.clusters import Clusters, Server
from tests.support.relay import Relay


def url_of(*hosts):
    return f"postgresql://postgres@{','.join(f'127.0.0.1:{host.port}' for host in hosts)}/postgres"


class Pair:
    def __init__(self, primary: Server, standby: Server, replication: Relay):
        self._primary, self._standby, self._replication = primary, standby, replication
        # The standby comes first, so that Luys has to pass it over.
        self.servers = [standby, primary]
        self.url = url_of(*self.servers)

    async def fail_over(self, *, meanwhile):
        """The standby is cut off first, so whatever the primary then acknowledged alone would be lost."""
        self._replication.cut()
        meanwhile()
        waiting = "SELECT count(*) > 0 FROM pg_stat_activity WHERE wait_event = 'SyncRep'"
        await asyncio.to_thread(self._primary.wait_for, waiting)
        await asyncio.sleep(1)
        await asyncio.to_thread(self._primary.crash)
        await asyncio.sleep(0.5)  # No host takes writes.
        await asyncio.to_thread(self._standby.promote)


@asynccontextmanager
async def primary_with_standby():
    with Clusters() as clusters:
        primary = await asyncio.to_thread(clusters.primary)
        async with Relay(primary.url) as replication:
            standby = await asyncio.to_thread(clusters.standby, following_port=replication.port)
            await asyncio.to_thread(primary.set, "synchronous_standby_names", "*")
            in_step = "SELECT sync_state = 'sync' FROM pg_stat_replication"
            await asyncio.to_thread(primary.wait_for, in_step)
            yield Pair(primary, standby, replication)
