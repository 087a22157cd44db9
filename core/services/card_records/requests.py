"""Answering a customer's open request by doing what it asks."""

from core.services.cases.decisions import decide_case
from core.services.cases.records import list_cases
from core.services.messaging.notifications import notify
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text


async def answer_or_tell(tx: Transaction, *, account: Account, kind: str, key: str, text: Text) -> None:
    """Closes the card's open case of that kind with this answer. With none, it only tells the customer."""
    still_open = await list_cases(tx, account_ids=[account.id], only_open=True, limit=None)
    if case := next((each for each in still_open if each.kind == kind), None):
        await decide_case(tx, case=case, outcome="answered", answer=text.render(account.language))
    else:
        await notify(tx, account_id=account.id, key=key, text=text)
