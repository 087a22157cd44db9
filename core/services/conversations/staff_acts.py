"""What staff do in a live conversation: take it, write in it, pass it on and hand it back."""

from core.refusals import Conflict, NotFound, Refusal
from core.rules.months import Month
from core.services.billing.ledger.bills import find_bill
from core.services.cases.text_limits import checked_case_text
from core.services.conversations.lines import add_line
from core.services.conversations.notices import send_line, tell
from core.services.conversations.records import (
    Conversation,
    card_in_hand,
    change_conversation,
    end_conversation,
    lock_conversation_of,
    lock_open_conversation,
    open_conversation,
    person_in,
)
from core.services.conversations.silences import INVITATION_LASTS, after, missed_alert_key
from core.services.identity.people import Person, meet_person
from core.services.photos.files import ReceivedFile, keep_files
from core.services.policies.subjects.conversations import (
    CUSTOMER_SILENCE_MINUTES,
    STAFF_SILENCE_MINUTES,
    WAIT_MINUTES,
)
from core.services.staff.alerts import withdraw_alert
from core.storage.accounts import Account
from core.storage.attachments import SENT_FILE, Attachment
from core.storage.audiences import Listener, audiences
from core.storage.audit import audit
from core.storage.transaction import Transaction
from locales import Text


async def take_conversation(
    tx: Transaction, *, conversation: Conversation, from_colleague: bool = False
) -> Conversation:
    """Makes the conversation the actor's. Of two who take it at once, the second is refused.

    A supervisor can take it `from_colleague`.
    """
    tx.actor.require("supervisor" if from_colleague else "agent")
    before = await lock_open_conversation(tx, conversation)
    if before.agent == str(tx.actor):
        return before
    if before.agent and not from_colleague:
        raise _taken(before)
    taken = await change_conversation(tx, before, agent=str(tx.actor), taken_at=before.taken_at or tx.now)
    await add_line(tx, taken.id, "taken")
    await audit(tx, "conversation.taken", account_id=taken.account_id, conversation=taken.id)
    if before.state != "waiting":
        return taken
    await tell(tx, taken, Text("live.told.taken"), "cancel")
    return await change_conversation(
        tx, taken, state="live", lapses_at=await after(tx, STAFF_SILENCE_MINUTES)
    )


async def send_message(
    tx: Transaction,
    *,
    conversation: Conversation,
    text: str = "",
    bill: Month | None = None,
    file: ReceivedFile | None = None,
) -> Conversation:
    """Sends the customer words, a bill or a file. Writing takes a waiting conversation."""
    text = checked_case_text(text, field="text", required=not (bill or file))
    conversation = await take_conversation(tx, conversation=conversation)
    return await _send(tx, conversation, text, bill, file, first=False)


async def pass_on(tx: Transaction, *, conversation: Conversation) -> Conversation:
    """Puts a live conversation back in the queue, for a colleague."""
    conversation = await _own(tx, conversation)
    if conversation.state != "live":
        raise Conflict(Text("live.not_live"))
    await add_line(tx, conversation.id, "passed_on")
    await tell(tx, conversation, Text("live.told.passed_on"), "cancel")
    await audit(
        tx, "conversation.passed_on", account_id=conversation.account_id, conversation=conversation.id
    )
    until = await after(tx, WAIT_MINUTES)
    return await change_conversation(
        tx, conversation, state="waiting", agent=None, awaits_staff=True, lapses_at=until
    )


async def hand_back(tx: Transaction, *, conversation: Conversation) -> Conversation:
    """Ends the conversation, and the bot answers again."""
    before = await _own(tx, conversation)
    ended = await end_conversation(tx, before, "handed_back")
    if before.state != "invited":
        await tell(tx, ended, Text("live.told.handed_back"), "menu")
    await audit(tx, "conversation.handed_back", account_id=ended.account_id, conversation=ended.id)
    return ended


async def recipients_of(tx: Transaction, *, account: Account) -> list[Listener]:
    """Returns the card's holders to whom staff can write, those in Telegram first."""
    audience = (await audiences(tx, [account.id]))[account.id]
    return [one for one in (*audience.on_telegram, audience.by_sms) if one.address and not one.blocked]


async def write_first(
    tx: Transaction,
    *,
    account: Account,
    address: str | None = None,
    text: str = "",
    bill: Month | None = None,
) -> Conversation:
    """Opens a conversation with one of the card's holders: the one at `address`, or else the first."""
    tx.actor.require("agent")
    if not (recipients := await recipients_of(tx, account=account)):
        raise Conflict(Text("live.nobody_to_write_to"))
    if not (to := next((one for one in recipients if address in (None, one.address)), None)):
        raise NotFound(Text("live.no_such_recipient"), field="address")
    person = await meet_person(tx, channel=to.channel, address=to.address)
    return await _invite(tx, person, account, text, bill)


async def write_again(tx: Transaction, *, conversation: Conversation, text: str) -> Conversation:
    """Opens a new conversation with the customer of an earlier one, who need hold no card."""
    tx.actor.require("agent")
    person = await person_in(tx, conversation)
    if person.blocked:
        raise Conflict(Text("live.blocked"))
    same = next((account for account in person.held if account.id == conversation.account_id), None)
    reopened = await _invite(tx, person, same or card_in_hand(person), text, None)
    await withdraw_alert(tx, key=missed_alert_key(conversation))
    return reopened


async def _invite(
    tx: Transaction, person: Person, account: Account | None, text: str, bill: Month | None
) -> Conversation:
    text = checked_case_text(text, field="text", required=not bill)
    if present := await lock_conversation_of(tx, person.id):
        if account and present.account_id != account.id:
            present = await change_conversation(tx, present, account_id=account.id)
        return await send_message(tx, conversation=present, text=text, bill=bill)
    conversation = await open_conversation(
        tx, person=person, account=account, state="invited", lapses_at=tx.now + INVITATION_LASTS
    )
    await audit(tx, "conversation.started", account_id=conversation.account_id, conversation=conversation.id)
    return await _send(tx, conversation, text, bill, None, first=True)


async def _send(
    tx: Transaction,
    conversation: Conversation,
    text: str,
    bill: Month | None,
    file: ReceivedFile | None,
    *,
    first: bool,
) -> Conversation:
    if (bill or file) and conversation.channel == "sms" and not tx.settings.public_url:
        raise Conflict(Text("live.no_link_by_sms"))
    attachment = await _bill(tx, conversation, bill) if bill else None
    if not text or bill:
        caption = Text("live.told.bill", month=bill) if bill else Text("live.told.file")
        text = f"{text}\n{caption.render(conversation.language)}".strip()
    line_id = await add_line(tx, conversation.id, "staff", text)
    if file:
        (file_id,) = await keep_files(tx, [file], line_id=line_id)
        attachment = Attachment(SENT_FILE, conversation.account_id or 0, str(file_id))
    said = Text("live.told.first" if first else "live.told.staff", text=text)
    await send_line(tx, conversation, line_id, said, attachment=attachment)
    is_live = conversation.state == "live"
    until = await after(tx, CUSTOMER_SILENCE_MINUTES) if is_live else tx.now + INVITATION_LASTS
    return await change_conversation(tx, conversation, awaits_staff=False, lapses_at=until)


async def _bill(tx: Transaction, conversation: Conversation, month: Month) -> Attachment:
    held = [account.id for account in (await person_in(tx, conversation)).held]
    if conversation.account_id is None or conversation.account_id not in held:
        raise Refusal(Text("live.bill_needs_card"), field="bill")
    if not await find_bill(tx, account_id=conversation.account_id, month=month):
        raise Refusal(Text("case.no_such_bill", month=month), field="bill")
    return Attachment("bill", conversation.account_id, str(month))


async def _own(tx: Transaction, conversation: Conversation) -> Conversation:
    """Locks a conversation that the actor has. A supervisor may act on a colleague's."""
    tx.actor.require("agent")
    conversation = await lock_open_conversation(tx, conversation)
    if conversation.agent is None:
        raise Conflict(Text("live.take_first"))
    if conversation.agent != str(tx.actor) and not tx.actor.may("supervisor"):
        raise _taken(conversation)
    return conversation


def _taken(conversation: Conversation) -> Conflict:
    return Conflict(Text("live.already_taken", agent=(conversation.agent or "").partition(":")[2]))
