"""Bills by e-mail and post: a card's requests, and a month's file to print."""

from aiohttp import web

from api.console.cards import card_frame, requested_account
from api.console.exports import send_file
from api.console.routes import Again, Done, Menu, Pages, View
from api.console.visit import Visit
from core.documents.print_file import print_file
from core.rules.months import Month
from core.services.bill_delivery import by_email, by_post
from core.services.policies.subjects.post import POSTAGE
from core.services.policies.values import policy_value
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_MONTHS_LISTED = 6


@pages.page("/cards/{card}/delivery", role="agent", menu=Menu(Text("mail.console.tab"), "card", 84))
async def delivery_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    return View(
        "card/delivery.html",
        **frame,
        email=await by_email.bill_email(tx, account=frame["account"]),
        email_is_on=bool(tx.settings.smtp_url),
        paper_since=await by_post.paper_since(tx, account=frame["account"]),
        postage=await policy_value(tx, POSTAGE),
        awaited=visit.form.text("address") if visit.form.text("code") else None,
        wrong_code=False,
    )


@pages.act("/cards/{card}/delivery/email", role="agent", on=delivery_page)
async def send_code(visit: Visit, tx: Transaction) -> Again:
    account, written = await requested_account(visit, tx), visit.form.text("address")
    address = await by_email.request_email(tx, account=account, written=written, language=account.language)
    return Again(awaited=address)


@pages.act("/cards/{card}/delivery/email/confirm", role="agent", on=delivery_page)
async def confirm_email(visit: Visit, tx: Transaction) -> Done | Again:
    account, address = await requested_account(visit, tx), visit.form.text("address")
    if await by_email.confirm_email(tx, account=account, address=address, code=visit.form.text("code")):
        return Done(Text("mail.console.confirmed"))
    return Again(awaited=address, wrong_code=True)


@pages.act("/cards/{card}/delivery/email/stop", role="agent", on=delivery_page)
async def stop_email(visit: Visit, tx: Transaction) -> Done:
    await by_email.stop_email(tx, account=await requested_account(visit, tx))
    return Done(Text("mail.console.stopped"))


@pages.act("/cards/{card}/delivery/paper", role="agent", on=delivery_page)
async def start_paper(visit: Visit, tx: Transaction) -> Done:
    month = await by_post.start_paper(tx, account=await requested_account(visit, tx))
    return Done(Text("mail.from_bill", month=month, sent=month + 1))


@pages.act("/cards/{card}/delivery/paper/stop", role="agent", on=delivery_page)
async def stop_paper(visit: Visit, tx: Transaction) -> Done:
    await by_post.stop_paper(tx, account=await requested_account(visit, tx))
    return Done(Text("mail.console.stopped"))


@pages.page("/paper-bills", role="supervisor", menu=Menu(Text("mail.console.paper"), "billing", 85))
async def paper_bills_page(_visit: Visit, tx: Transaction) -> View:
    # This month can have final bills.
    months = [Month.of(tx.today) - ago for ago in range(_MONTHS_LISTED + 1)]
    counts = [
        (month, count) for month in months if (count := await by_post.count_paper_bills(tx, month=month))
    ]
    return View("paper_bills.html", counts=counts, postage=await policy_value(tx, POSTAGE))


@pages.download("/paper-bills/file", role="supervisor")
async def download_paper_bills(visit: Visit) -> web.StreamResponse:
    file = await print_file(visit.runtime, month=visit.query.month("month"), actor=visit.actor)
    return await send_file(visit, file.filename, "application/pdf", file.chunks)
