"""SUBCUSTOMERS: whom a customer feeds, what it is paid for that, and its notice of changing the equipment."""

from bot.dialog import Dialog
from bot.parsing.duty_cues import gives_notice, request_made
from bot.parsing.months import months_spoken_of
from bot.parsing.spelling import Words
from bot.registry import Topic
from bot.topics.cards import run_command
from bot.topics.requests import Form, Question, start_request
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn, command_button
from core.formats.steps import explain_steps
from core.rules.feeding import earliest_change
from core.rules.months import Month
from core.services.billing.calculation.card_loads import Feeding, in_force
from core.services.billing.changes.feedings import host_of, list_feedings
from core.services.billing.ledger.feeding_payouts import list_feeding_payouts
from core.services.messaging.document_links import document_by_sms
from core.services.solar.bank_accounts import bank_account_of
from locales import Text

topic = Topic()

_NOTICE = Form("equipment_notice", [Question("equipment_change")])
_SHOWN, _SHOWN_BY_SMS, _CARDS_NAMED = 4, 2, 10
_WORDS_THAT_SAY_WHAT = 4
_STEPS_BY_SMS = {"feeding.step.kwh", "feeding.step.values_stale", "feeding.step.total"}


@topic.command("subcustomers", free_text=True, words=Words("subcustomer", "ենթասպառող", "субабонент"))
async def show_feeding(turn: Turn) -> None:
    if not (feedings := await _own_feedings(turn)):
        fed = await host_of(turn.tx, account=turn.account, month=Month.of(turn.tx.today))
        turn.say(Text("feeding.chat.is_fed" if fed else "feeding.chat.not_a_host", card=turn.account.card))
    elif gives_notice(turn.text):
        await _take_notice(turn)
    else:
        present = in_force(feedings, Month.of(turn.tx.today))
        await _show_charge(turn, None if turn.account.closed_on else present)


async def is_host(turn: Turn) -> bool:
    return any([await list_feedings(turn.tx, account_id=each.id) for each in turn.person.held])


async def answer_host(turn: Turn, dialog: Dialog | None, text: str) -> bool:
    """Answers a host whose words about its substation were taken for danger. Tells whether they were such."""
    if dialog and dialog.data.get("kind") == _NOTICE.kind:
        turn.text, turn.suspended, turn.card_named = text, None, True
        await _take_notice(turn)
    elif request_made(text) == "subcustomers" and await is_host(turn):
        await run_command(turn, "subcustomers", text)
    else:
        return False
    return True


async def _take_notice(turn: Turn) -> None:
    form = _NOTICE if len(turn.text.split()) < _WORDS_THAT_SAY_WHAT else Form(_NOTICE.kind, [])
    await start_request(turn, form, Text("feeding.chat.notice", day=earliest_change(turn.tx.today)))


async def _own_feedings(turn: Turn) -> list[Feeding]:
    """Returns the arrangements of the card in hand, or else turns to the person's card that has some."""
    for account in [turn.account, *([] if turn.card_named else turn.person.accounts)]:
        if feedings := await list_feedings(turn.tx, account_id=account.id):
            turn.switch_to(account)
            turn.card_named = True
            return feedings
    return []


async def _show_charge(turn: Turn, present: Feeding | None) -> None:
    card, cards = turn.account.card, present.cards if present else []
    payouts = await list_feeding_payouts(turn.tx, account_id=turn.account.id)
    waiting = [each for each in payouts if not each.paid_on]
    if asked := months_spoken_of(turn.text, today=turn.tx.today):
        payouts = [each for each in payouts if each.month == asked[0]]
    payouts.sort(key=lambda each: (each.month, each.sequence))
    named = ", ".join([*cards[:_CARDS_NAMED], *["…"][: len(cards) > _CARDS_NAMED]])
    said = [Text("feeding.chat.feeds" if cards else "feeding.chat.feeds_nobody", card=card, cards=named)]
    last, how = payouts[-1] if payouts else None, None
    if last and turn.sms:
        brief = [each for each in last.steps if each.name in _STEPS_BY_SMS]
        link = await document_by_sms(turn.tx, last.document, turn.language)
        how = lines(explain_steps(brief) if brief else None, link)
    elif last:
        how = lines(Text("feeding.chat.working", month=last.month), explain_steps(last.steps))
    shown = [each.text for each in payouts[-(_SHOWN_BY_SMS if turn.sms else _SHOWN) :]]
    if len(waiting) > 1:
        shown.append(Text("feeding.chat.waiting", amount=sum(each.amount for each in waiting)))
    bank = await bank_account_of(turn.tx, turn.account.id)
    turn.say(
        paragraphs(
            turn,
            lines(*said, *(shown or [Text("feeding.chat.no_payouts")])),
            how,
            None if bank else Text("solar.chat.bank_hint"),
        ),
        command_button(Text("feeding.chat.give_notice"), f"{card} subcustomers notice"),
        attachment=last.document if last and not turn.sms else None,
    )
