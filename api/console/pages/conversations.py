"""Live conversations: those that wait, and one in hand."""

import json

from api.console.paging import ONE_MORE, Listing
from api.console.routes import Done, Menu, Pages, View
from api.console.uploads import read_upload
from api.console.visit import Visit
from core.refusals import Refusal
from core.services.billing.ledger.balances import debt_of
from core.services.billing.ledger.bills import list_bills
from core.services.cases.records import list_cases
from core.services.casework.filled_answers import filled_answers
from core.services.conversations import staff_acts
from core.services.conversations.availability import availability, is_away, set_away
from core.services.conversations.lines import transcript
from core.services.conversations.records import (
    Conversation,
    conversation_by_id,
    count_awaiting,
    list_conversations,
)
from core.services.integration.idempotency import Repeatable, earlier_answer, remember_answer
from core.services.photos.files import take_in_file
from core.storage.accounts import account_by_id
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_HERE = "/conversations/{conversation}"
_BILLS_OFFERED, _CASES_SHOWN = 12, 5


async def _conversation(visit: Visit, tx: Transaction) -> Conversation:
    return await conversation_by_id(tx, visit.path.whole("conversation"))


@pages.page("/conversations", role="agent", menu=Menu(Text("live.page.title"), "work", 15, count_awaiting))
async def conversations_page(visit: Visit, tx: Transaction) -> View:
    still_open = (await list_conversations(tx, is_open=True, limit=None))[::-1]
    ended = await list_conversations(
        tx, is_open=False, before_id=visit.query.optional_whole("after"), limit=ONE_MORE
    )
    return View(
        "conversations/list.html",
        waiting=[each for each in still_open if each.agent is None],
        own=[each for each in still_open if each.agent == str(tx.actor)],
        others=[each for each in still_open if each.agent not in (None, str(tx.actor))],
        listing=Listing(ended, lambda each: each.id),
        now=await availability(tx),
        away=await is_away(tx),
    )


@pages.act("/conversations/away", role="agent", on=conversations_page)
async def go_away(visit: Visit, tx: Transaction) -> Done:
    away = visit.form.ticked("away")
    await set_away(tx, away=away)
    return Done(Text("live.page.you_are_away" if away else "live.page.you_are_free"))


@pages.page(_HERE, role="agent")
async def conversation_page(visit: Visit, tx: Transaction) -> View:
    conversation = await _conversation(visit, tx)
    account = await account_by_id(tx, conversation.account_id) if conversation.account_id else None
    return View(
        "conversations/conversation.html",
        conversation=conversation,
        lines=await transcript(tx, conversation_id=conversation.id),
        account=account,
        debt=account and await debt_of(tx, account_id=account.id),
        bills=await list_bills(tx, account_id=account.id, limit=_BILLS_OFFERED) if account else [],
        cases=await list_cases(tx, account_ids=[account.id], limit=_CASES_SHOWN) if account else [],
        answers=await filled_answers(tx, account=account, language=conversation.language),
    )


@pages.act(f"{_HERE}/take", role="agent", on=conversation_page)
async def take(visit: Visit, tx: Transaction) -> Done:
    await staff_acts.take_conversation(
        tx, conversation=await _conversation(visit, tx), from_colleague=visit.form.ticked("from_colleague")
    )
    return Done(Text("live.page.done.taken"))


@pages.act(f"{_HERE}/send", role="agent", on=conversation_page)
async def send(visit: Visit, tx: Transaction) -> Done:
    conversation, form = await _conversation(visit, tx), visit.form
    await staff_acts.send_message(
        tx, conversation=conversation, text=form.text("text"), bill=form.optional_month("bill")
    )
    return Done(Text("live.page.done.sent"))


@pages.slow_act(f"{_HERE}/send-file", role="agent", on=conversation_page)
async def send_file(visit: Visit) -> Done:
    if visit.upload is None or not visit.upload.filename:
        raise Refusal(Text("imports.upload.needed"), field="file")
    file = await take_in_file(
        visit.runtime, name=visit.upload.filename, content=await read_upload(visit.upload)
    )
    repeat = Repeatable(f"{visit.form_key}{file.digest[:16]}", "form")
    async with visit.runtime.write(visit.actor) as tx:
        if await earlier_answer(tx, repeat) is None:
            conversation = await _conversation(visit, tx)
            await staff_acts.send_message(
                tx, conversation=conversation, text=visit.form.text("text"), file=file
            )
            await remember_answer(tx, repeat, json.dumps(None))
    return Done(Text("live.page.done.sent"))


@pages.act(f"{_HERE}/pass-on", role="agent", on=conversation_page)
async def pass_on(visit: Visit, tx: Transaction) -> Done:
    await staff_acts.pass_on(tx, conversation=await _conversation(visit, tx))
    return Done(Text("live.line.passed_on"), "/conversations")


@pages.act(f"{_HERE}/hand-back", role="agent", on=conversation_page)
async def hand_back(visit: Visit, tx: Transaction) -> Done:
    await staff_acts.hand_back(tx, conversation=await _conversation(visit, tx))
    return Done(Text("live.line.handed_back"), "/conversations")


@pages.act(f"{_HERE}/write-again", role="agent", on=conversation_page)
async def write_again(visit: Visit, tx: Transaction) -> Done:
    new = await staff_acts.write_again(
        tx, conversation=await _conversation(visit, tx), text=visit.form.text("text")
    )
    return Done(Text("live.page.done.sent"), f"/conversations/{new.id}")
