"""What a change does to the money, in all and card by card."""

from dataclasses import dataclass, field
from decimal import Decimal

from core.rules.units import money
from core.services.billing.ledger.holds import HeldBill
from locales import Text

CARDS_LISTED = 10
FIGURES = ("balance", "corrections", "next_bills", "monthly", "payouts")

_NOTHING = money(0)


@dataclass(frozen=True, slots=True)
class Amounts:
    """Changes in AMD. All but `payouts` are positive when customers pay more.

    `corrections` are of billed months, with penalties. `next_bills` are of months that are read and not yet
    billed. `monthly` is for each month to come, if its kWh are those of the card's latest month.
    """

    balance: Decimal = _NOTHING
    corrections: Decimal = _NOTHING
    next_bills: Decimal = _NOTHING
    monthly: Decimal = _NOTHING
    payouts: Decimal = _NOTHING

    @property
    def parts(self) -> list[Text]:
        changes = ((name, getattr(self, name)) for name in FIGURES)
        return [Text(f"effect.of.{name}", change=signed(amount)) for name, amount in changes if amount]


@dataclass(frozen=True, slots=True)
class CardEffect:
    card: str
    amounts: Amounts


@dataclass(frozen=True, slots=True)
class WaitingCards:
    """The cards with a billed month that can no longer be worked out, and the first of them."""

    count: int = 0
    first: list[HeldBill] = field(default_factory=list)

    @property
    def lines(self) -> list[Text]:
        causes = [Text("effect.waiting_card", card=each.card, cause=each.text) for each in self.first]
        return [Text("effect.waiting", count=self.count), *causes] if self.count else []


@dataclass(frozen=True, slots=True)
class Effect:
    """The sum of the changes on `cards` cards, and the largest of them."""

    total: Amounts = Amounts()
    cards: int = 0
    largest: list[CardEffect] = field(default_factory=list)
    waiting: WaitingCards = field(default_factory=WaitingCards)

    @property
    def lines(self) -> list[Text]:
        if not self.cards:
            return [Text("effect.none", amount=_NOTHING), *self.waiting.lines]
        return [
            Text("effect.total", count=self.cards, parts=self.total.parts or [signed(_NOTHING)]),
            Text("effect.largest"),
            *(Text("effect.card", card=each.card, parts=each.amounts.parts) for each in self.largest),
            *self.waiting.lines,
        ]


def signed(amount: Decimal) -> Text:
    return Text("effect.more" if amount > 0 else "effect.less", amount=amount)
