"""What the tabs of the customer page share."""

from typing import Any

from api.console.visit import Visit
from core.services.billing.disconnections.records import latest_disconnection
from core.services.billing.faults.disconnection import bars_to_disconnection
from core.services.billing.ledger.balances import debt_of
from core.storage.accounts import Account, account_by_card
from core.storage.transaction import Transaction


async def requested_account(visit: Visit, tx: Transaction) -> Account:
    return await account_by_card(tx, visit.path.text("card"))


async def card_frame(visit: Visit, tx: Transaction) -> dict[str, Any]:
    """Returns the values that `card/frame.html` shows above every tab."""
    account = await requested_account(visit, tx)
    return {
        "account": account,
        "debt": await debt_of(tx, account_id=account.id),
        "disconnection": await latest_disconnection(tx, account_id=account.id),
        "bars": await bars_to_disconnection(tx, account_id=account.id),
    }
