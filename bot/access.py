"""What a second person may do on a card. Whatever is not listed here is the holder's alone.

So a new command, answer, step, hook or document is closed until someone adds it.
"""

from collections.abc import Awaitable, Callable
from dataclasses import replace
from functools import wraps
from typing import TYPE_CHECKING, Any, Literal

from core.refusals import Forbidden
from core.services.identity.people import Person
from core.storage.accounts import Account
from core.storage.attachments import Attachment
from locales import Text

if TYPE_CHECKING:
    from bot.turn import Turn

Kind = Literal["command", "answer", "step", "hook", "document"]

OPEN: dict[Kind, set[str]] = {
    "command": {
        *("bill", "why", "compare", "history", "pdf", "chart", "pay", "tariff", "read", "forecast"),
        *("cards", "link", "unlink", "notmine", "contacts", "help", "menu", "hello", "thanks"),
        *("language", "hy", "en", "stop", "start", "outage", "checkout", "qr"),
    },
    "answer": {
        *("bill", "why", "pay", "tariff", "reading", "contacts", "emergency", "outage"),
        *("stop", "smalltalk", "other", "payment_missing"),
    },
    "step": {
        *("readings.dialog.take_numbers", "readings.dialog.take_offered", "readings.dialog.take_mended"),
        *("readings.dialog.take_insistence", "cards.choose_card", "cards.confirm_unlinking"),
        *("linking.take_card", "linking.take_code", "welcome.confirm_stopping", "welcome.confirm_language"),
        *("unplanned.take_topic", "emergency.take_place", "outage.take_still_out", "outage.take_neighbours"),
        *("outage.take_breaker", "outage.take_address", "outage.take_location", "checkout.take_sum"),
        "confirming.take_answer",
        "readings.dialog.take_day_of_forwarded",
        "outage.take_withdrawal",
    },
    "hook": {"forecast.volunteer_forecast"},
    "document": {"bill", "usage_chart", "payment_code", "invoice"},
}

Handler = Callable[..., Awaitable[None]]


def shared_in_hand(person: Person) -> Account | None:
    """Returns the card in hand if they are only a second person on it."""
    account = person.current_account
    return account if account and account.id in person.shared else None


def holders_only(person: Person, account: Account) -> Text:
    if person.held:
        return Text("holder.second.only_holder_or_own", card=account.card, own=person.held[0].card)
    return Text("holder.second.only_holder", card=account.card)


def check_document(person: Person, attachment: Attachment | None) -> None:
    if attachment and attachment.account_id in person.shared and attachment.kind not in OPEN["document"]:
        raise Forbidden(Text("holder.second.only_holders_document"))


def guarded(handler: Handler, kind: Kind, name: str, *, needs_card: bool = False) -> Handler:
    """Returns the handler as the conversation must call it.

    A closed one is refused when it is meant for a shared card. Otherwise it runs with the shared cards
    hidden, as it would for someone who has only their own, or none.
    """
    if name in OPEN[kind]:
        return handler

    @wraps(handler)
    async def for_holders(turn: "Turn", *more: Any) -> None:
        person, shared = turn.person, shared_in_hand(turn.person)
        if shared and kind == "hook":
            return
        is_its_question = turn.answering and turn.answering.account_id in person.shared
        if shared and (needs_card or is_its_question or (turn.card_named and person.held)):
            turn.say(holders_only(person, shared))
            return
        hidden = [account for account in person.accounts if account.id in person.shared]
        turn.person = replace(
            person, accounts=person.held, language=person.reads if hidden else person.language
        )
        turn.card_named &= not shared
        try:
            await handler(turn, *more)
        finally:
            if hidden:
                whole = {account.card: account for account in (*hidden, *turn.person.accounts)}
                accounts = tuple(whole[card] for card in sorted(whole))
                turn.person = replace(turn.person, accounts=accounts, language=person.language)

    return for_holders
