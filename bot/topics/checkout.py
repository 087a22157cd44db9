"""CHECKOUT: an invoice to pay in Telegram, for all that is owed or for a part."""

from decimal import Decimal

from bot.messages import Choice
from bot.parsing.sums import sums_in
from bot.registry import Topic
from bot.turn import Turn, command_button
from core.refusals import Refusal
from core.services.billing.payments.invoices import INVOICE_ATTACHMENT, invoice_range, make_invoice
from core.storage.accounts import Account
from core.storage.attachments import Attachment
from locales import Text

topic = Topic()


def checkout_buttons(account: Account) -> list[Choice]:
    return [
        command_button(Text("paying.button.all"), f"{account.card} checkout"),
        command_button(Text("paying.button.part"), f"{account.card} checkout part"),
    ]


@topic.command("checkout")
async def start_checkout(turn: Turn) -> None:
    if turn.sms:
        raise Refusal(Text("paying.invoice.off"))
    allowed, sums = await invoice_range(turn.tx, turn.account), sums_in(turn.text)
    if len(sums) == 1:
        await _send_invoice(turn, sums[0])
    elif (sums or "part" in turn.text) and allowed.least < allowed.most:
        turn.ask(take_sum, Text("paying.how_much", least=allowed.least, most=allowed.most))
    else:
        await _send_invoice(turn, None)


@topic.step("number")
async def take_sum(turn: Turn) -> None:
    if len(sums := sums_in(turn.text)) == 1 and not turn.text.startswith("-"):
        await _send_invoice(turn, sums[0])
    else:
        turn.ask_again(Text("paying.not_a_sum"))


async def _send_invoice(turn: Turn, amount: Decimal | None) -> None:
    account = turn.account
    invoice = await make_invoice(turn.tx, account=account, amount=amount)
    if (rest := invoice.to_pay - invoice.amount) < 0:
        after = Text("paying.invoice.rounded_up", amount=invoice.amount, rest=-rest)
    elif rest and amount is None:
        after = Text("paying.invoice.capped", amount=invoice.amount, rest=rest)
    else:
        after = Text("paying.invoice.part", rest=rest) if rest else Text("paying.invoice.whole")
    text = Text("paying.invoice.description", card=account.card, after=after)
    turn.say(text, attachment=Attachment(INVOICE_ATTACHMENT, account.id, invoice.payload))
