"""Keeping a file from putting one meter on two open cards. Those that already are do not stop it."""

from core.imports.loading import Load
from core.services.accounts.shared_meters import serial_key, shared_meters
from locales import Text


class MeterGuard:
    """Compares the shared meters after a file with those before it. So two cards may swap theirs."""

    def __init__(self, load: Load) -> None:
        self._load = load
        self._before: set[tuple[str, str]] | None = None

    async def watch(self) -> None:
        """Notes how the meters stand. Call it before writing any."""
        if self._before is None:
            await self._load.tx.lock("meters")
            shared = await shared_meters(self._load.tx)
            self._before = {(serial_key(each.serial), card) for each in shared for card in each.cards}

    async def refuse_newly_shared(self) -> None:
        report = self._load.report
        if self._before is None or report.problem_count:
            return
        newly = {
            card: each
            for each in await shared_meters(self._load.tx)
            for card in each.cards
            if (serial_key(each.serial), card) not in self._before
        }
        rows = {row[1]: row[0] for row in reversed(await self._load.spool.rows_with_cards(list(newly)))}
        for meter in dict.fromkeys(newly.values()):
            in_file = [card for card in meter.cards if card in rows]
            holder = next((card for card in meter.cards if card not in in_file), meter.cards[0])
            for card in (each for each in in_file or meter.cards if each != holder):
                text = Text("move.meter_taken", serial=meter.serial, card=holder)
                report.refuse(rows.get(card, 1), "meter", text)
