"""How much a card has to pay, by when, and in what ways."""

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import Shown, ShownDate, ShownNumber
from core.services.billing.ledger.balances import debt_of
from core.services.billing.ledger.ways_to_pay import WaysToPay
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Language

route = Routes("paying", scope="billing")


class PaymentLink(Shown):
    name: str
    url: str


class HowToPay(Shown):
    to_pay: ShownNumber
    overdue: ShownNumber
    due: ShownDate | None = Field(description="When the part that is not overdue is next due.")
    ways: str | None = Field(description="The utility's own words.")
    links: list[PaymentLink] = Field(description="Each is for this card and `to_pay`.")
    qr_content: str | None = Field(description="What the bill's QR code holds.")
    in_telegram: bool = Field(description="Whether customers can pay in the chat.")


@route("GET", "/accounts/{card}/ways-to-pay")
async def get_ways_to_pay(tx: Transaction, account: Account, language: Language) -> HowToPay:
    debt, ways = await debt_of(tx, account_id=account.id), await WaysToPay.load(tx)
    return HowToPay.model_validate(
        {
            "to_pay": debt.to_pay,
            "overdue": debt.overdue,
            "due": debt.next_due,
            "ways": ways.words and ways.words.render(language),
            "links": [link._asdict() for link in ways.links(account.card, debt.to_pay)],
            "qr_content": ways.qr_content(account.card, debt.to_pay),
            "in_telegram": ways.in_telegram,
        }
    )
