"""Telling staff at once that someone reports danger, with all that is known of who and where."""

from uuid import uuid4

from core.services.identity.people import Person
from core.services.staff.alerts import add_to_alert, raise_alert
from core.storage.transaction import Transaction
from locales import Text

_LONGEST_QUOTE = 500
_CARDS_NAMED = 5


async def report_danger(tx: Transaction, *, person: Person, words: str, sure: bool) -> None:
    """Raises an urgent alert. While a sender's alert is open, what they write next is added to it."""
    if await add_to_danger_report(tx, person=person, words=words):
        return
    places = [
        Text("danger.alert.card", card=account.card, address=account.address)
        for account in person.accounts[:_CARDS_NAMED]
    ]
    phone = person.address if person.channel == "sms" else next((a.phone for a in person.accounts), None)
    account = person.current_account
    await raise_alert(
        tx,
        key=f"{_senders_keys(person)}{uuid4().hex}",
        text=Text(
            "danger.alert.sure" if sure else "danger.alert.possible",
            sender=Text(f"danger.alert.by_{person.channel}", address=person.address),
            known=[
                *(places or [Text("danger.alert.no_address")]),
                *([Text("danger.alert.phone", phone=phone)] if phone and phone != person.address else []),
                _said(words),
            ],
        ),
        role="agent",
        account_id=account.id if account else None,
        urgent=True,
    )


async def add_to_danger_report(tx: Transaction, *, person: Person, words: str) -> bool:
    """Adds the words to the sender's open alert, and tells whether there is one."""
    return await add_to_alert(tx, key_prefix=_senders_keys(person), text=_said(words))


def _senders_keys(person: Person) -> str:
    return f"danger:{person.id}:"


def _said(words: str) -> Text:
    words = " ".join(words.split())
    quoted = f"{words[:_LONGEST_QUOTE]}…" if len(words) > _LONGEST_QUOTE else words
    return Text("danger.alert.said", words=quoted)
