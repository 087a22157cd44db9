"""Bills by e-mail and by post."""

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import Given, Line, Shown, ShownMonth
from core.refusals import Refusal
from core.services.bill_delivery import by_email, by_post
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text

route = Routes("accounts", scope="accounts")


class BillDelivery(Shown):
    email: str | None
    email_from: ShownMonth | None = Field(description="The first bill's month. Null for a file's address.")
    paper_from: ShownMonth | None = Field(description="The first paper bill's month. Null if none is wanted.")


class EmailAddress(Given):
    address: Line


class EmailCode(EmailAddress):
    code: Line


@route("GET", "/accounts/{card}/bill-delivery")
async def get_bill_delivery(tx: Transaction, account: Account) -> BillDelivery:
    email = await by_email.bill_email(tx, account=account)
    return BillDelivery.model_validate(
        {
            "email": email and email.address,
            "email_from": email and email.from_month,
            "paper_from": await by_post.paper_since(tx, account=account),
        }
    )


@route("POST", "/accounts/{card}/bill-delivery/email/code", status=204)
async def send_email_code(tx: Transaction, account: Account, body: EmailAddress) -> None:
    """E-mails the address a code, which only this key can use. The caller vouches for who is asking."""
    await by_email.request_email(tx, account=account, written=body.address, language=account.language)


@route("PUT", "/accounts/{card}/bill-delivery/email")
async def confirm_email(tx: Transaction, account: Account, body: EmailCode) -> BillDelivery | Refusal:
    """A first address holds from this month's bill, which is sent next month. A change holds at once."""
    if not await by_email.confirm_email(tx, account=account, address=body.address, code=body.code):
        return Refusal(Text("people.wrong_code"), field="code")
    return await get_bill_delivery(tx, account)


@route("DELETE", "/accounts/{card}/bill-delivery/email", status=204)
async def stop_email(tx: Transaction, account: Account) -> None:
    await by_email.stop_email(tx, account=account)


@route("POST", "/accounts/{card}/bill-delivery/paper")
async def start_paper_bills(tx: Transaction, account: Account) -> BillDelivery:
    """Records the customer's written request. From this month's bill on, each has a `postage` line."""
    await by_post.start_paper(tx, account=account)
    return await get_bill_delivery(tx, account)


@route("DELETE", "/accounts/{card}/bill-delivery/paper", status=204)
async def stop_paper_bills(tx: Transaction, account: Account) -> None:
    await by_post.stop_paper(tx, account=account)
