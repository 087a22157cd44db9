"""The books, with people who move."""

from datetime import date
from decimal import Decimal

from core.rules.metering import REGISTERS
from core.services.billing.ledger.supplementary_bills import list_supplementary_bills
from core.services.moves.closing import close_card
from core.services.moves.opening import Newcomer, open_card
from core.services.moves.undoing import undo_move
from core.storage.accounts import account_by_id
from tests.support.books import Books


def registers(*values):
    return dict(zip(REGISTERS, map(Decimal, values), strict=False))


class Flats(Books):
    async def flat(self, *readings, card="100", **columns):
        """A one-zone card that read 1000 on 1 September, unless other readings are given."""
        return await self.card(card, *(readings or [("2026-09-01", 1000)]), **{"zones": 1, **columns})

    async def close(self, account, day, *values, today=None, **options):
        self.on(today or day)
        on = date.fromisoformat(day)
        return await self.do(close_card, account=account, on=on, values=registers(*values), **options)

    async def open(self, after, card="200", day=None, *values, **details):
        return await self.do(
            open_card,
            after=after,
            newcomer=Newcomer(**{"card": card, "name": "Նոր Բնակիչ", **details}),
            on=day and date.fromisoformat(day),
            values=registers(*values) or None,
        )

    async def hand_over(self, account, day, *values, card="200", today=None, **details):
        await self.close(account, day, *values, today=today)
        return await self.open(account, card, **details)

    async def undo(self, account):
        await self.do(undo_move, account=account, reason="The wrong flat")

    async def again(self, account):
        return await self.look(account_by_id, account_id=account.id)

    async def totals(self, account):
        return [(str(bill.month), str(bill.total)) for bill in await self.bills(account)]

    async def kwh(self, account):
        return [bill.billed.total for bill in await self.bills(account)]

    async def supplements(self, account):
        return [str(each.total) for each in await self.look(list_supplementary_bills, account_id=account.id)]

    async def balance(self, account):
        return str((await self.debt(account)).balance)
