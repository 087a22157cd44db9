"""The canned answers as one customer would get them."""

from dataclasses import dataclass

from core.services.cases.records import Case
from core.services.casework.canned_answers import list_canned_answers
from core.services.casework.placeholders import customer_figures, fill, placeholders_in
from core.services.messaging.notifications import listeners_of
from core.storage.accounts import Account
from core.storage.audiences import audiences
from core.storage.transaction import Transaction
from locales import Language


@dataclass(frozen=True, slots=True)
class FilledAnswer:
    name: str
    title_hy: str
    title_en: str
    language: Language
    text: str


async def customer_language(tx: Transaction, account: Account) -> Language:
    """Returns the language in which the card's notices go out, which the customer may have chosen in chat."""
    audience = (await audiences(tx, [account.id]))[account.id]
    return listeners_of(audience, reminder=False)[0].language


async def filled_answers(
    tx: Transaction, *, account: Account | None, case: Case | None = None, language: Language | None = None
) -> list[FilledAnswer]:
    """Returns the canned answers in use, with the customer's figures, by default in the customer's language.

    One that needs a figure which this customer lacks is left out, so that no gap is ever sent.
    """
    answers = [each for each in await list_canned_answers(tx) if each.active]
    language = language or (await customer_language(tx, account) if account else "hy")
    figures = await customer_figures(tx, account=account, case=case, language=language)
    return [
        FilledAnswer(each.name, each.title_hy, each.title_en, language, fill(each.text(language), figures))
        for each in answers
        if figures.keys() >= set(placeholders_in(each.text(language)))
    ]
