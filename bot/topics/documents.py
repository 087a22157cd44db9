"""PDF, CHART and CARD: a file on Telegram, and a link to it by SMS."""

from bot.access import check_document
from bot.parsing.months import month_in
from bot.registry import Topic
from bot.turn import Turn
from core.refusals import NotFound
from core.services.billing.ledger.bills import find_bill
from core.services.billing.ledger.supplementary_bills import list_supplementary_bills
from core.services.explanations.bill import bill_of
from core.services.messaging.document_links import document_by_sms
from core.services.reports.usage import usage_by_month
from core.storage.attachments import Attachment
from locales import Text

topic = Topic()


@topic.command("pdf", menu=Text("document.pdf.menu"), help=Text("document.pdf.help"), order=44)
async def send_bill(turn: Turn) -> None:
    month, account_id = month_in(turn.text, today=turn.tx.today), turn.account.id
    if month and not await find_bill(turn.tx, account_id=account_id, month=month):
        supplements = await list_supplementary_bills(turn.tx, account_id=account_id)
        if any(each.month == month for each in supplements):
            month = None  # The last bill's PDF lists them.
    bill = await bill_of(turn.tx, account=turn.account, month=month)
    caption = Text("document.pdf.caption", month=bill.month, card=bill.card, total=bill.total)
    await _send(turn, caption, Attachment("bill", bill.account_id, str(bill.month)))


@topic.command("chart", menu=Text("document.chart.menu"), help=Text("document.chart.help"), order=62)
async def send_chart(turn: Turn) -> None:
    account = turn.account
    usage = await usage_by_month(turn.tx, account_id=account.id)
    if not usage:
        raise NotFound(Text("document.chart.nothing", card=account.card))
    caption = Text("document.chart.caption", card=account.card, month=max(usage))
    await _send(turn, caption, Attachment("usage_chart", account.id, str(max(usage))))


@topic.command("card", help=Text("document.card.help"), order=64)
async def send_card(turn: Turn) -> None:
    await _send(
        turn, Text("document.card.caption", card=turn.account.card), Attachment("card", turn.account.id)
    )


async def _send(turn: Turn, caption: Text, attachment: Attachment) -> None:
    check_document(turn.person, attachment)
    if turn.sms:
        turn.say(
            Text("common.lines", lines=[caption, await document_by_sms(turn.tx, attachment, turn.language)])
        )
    else:
        turn.say(caption, attachment=attachment)
