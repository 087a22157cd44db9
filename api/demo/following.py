"""Where the console beside the phone should go, to show what a customer has just done."""

from api.demo.cast import Person
from core.services.billing.ledger.balances import balance
from core.services.cases.records import list_cases
from core.services.conversations.records import list_conversations
from core.services.identity.people import find_person
from core.services.readings.listing import last_entered
from core.storage.accounts import account_by_card
from core.storage.transaction import Transaction


async def places_of(tx: Transaction, person: Person, *, channel: str, address: str) -> dict[str, str]:
    """Returns the console's pages about a person, most telling first, each with a mark of its state.

    The demo's page opens the first one whose mark is new. Failing that it opens the last, which is the
    messages of the card in hand.
    """
    known = await find_person(tx, channel=channel, address=address)
    accounts = [await account_by_card(tx, customer.card) for customer in person.customers]
    places = {}
    for conversation in await list_conversations(tx, is_open=True):
        if (conversation.channel, conversation.address) == (channel, address):
            places[f"/conversations/{conversation.id}"] = ""
    ids = [account.id for account in accounts]
    for case in await list_cases(tx, account_ids=ids, person_id=known.id if known else None, limit=1):
        places[f"/cases/{case.number}"] = ""
    for account in accounts:
        reading = await last_entered(tx, account_id=account.id)
        places[f"/cards/{account.card}/readings"] = str(reading and reading.id)
        places[f"/cards/{account.card}/debt"] = str(await balance(tx, account_id=account.id))
    in_hand = (known and known.current_account) or next(iter(accounts), None)
    places[f"/cards/{in_hand.card}/messages" if in_hand else "/cases"] = ""
    return places
