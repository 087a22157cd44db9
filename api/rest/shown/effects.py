"""What a change does to the money."""

from pydantic import Field

from api.rest.shapes import Shown, ShownNumber, ShownText


class MoneyChange(Shown):
    """In AMD. All but `payouts` are positive when customers pay more."""

    balance: ShownNumber
    corrections: ShownNumber = Field(description="Of billed months, with penalties.")
    next_bills: ShownNumber = Field(description="Of months that are read and not yet billed.")
    monthly: ShownNumber = Field(description="For each month to come, at the card's latest kWh.")
    payouts: ShownNumber = Field(description="To producers, for their surplus.")


class CardMoneyChange(Shown):
    card: str
    amounts: MoneyChange


class WaitingCard(Shown):
    card: str
    cause: str
    text: ShownText


class WaitingCards(Shown):
    """The cards with a billed month that can no longer be worked out."""

    count: int
    first: list[WaitingCard]


class Effect(Shown):
    total: MoneyChange
    cards: int = Field(description="How many cards change.")
    largest: list[CardMoneyChange]
    waiting: WaitingCards
