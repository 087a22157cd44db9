"""Making the demo's phones ready to use: linked to their cards, and in the page's language."""

import secrets
from dataclasses import replace

from api.demo.cast import PEOPLE, Person
from api.demo.phones import Phones
from bot.messages import Incoming
from bot.workers.arrivals import receive
from core.actors import OPERATOR
from core.runtime import Runtime
from core.services.accounts.contact import correct_contact
from core.services.identity.linking import link_by_contact
from core.services.identity.people import meet_person, remember_person
from core.storage.accounts import account_by_card
from locales import Language


class Welcome:
    def __init__(self, runtime: Runtime, phones: Phones) -> None:
        self._runtime, self._phones = runtime, phones
        self._language: Language = "hy"  # as the cards are enrolled
        self._linked: set[Person] = set()
        self._greeted: set[Person] = set()

    async def switch_to(self, language: Language) -> None:
        """Makes every customer read that language. A chat that the visitor has not written in starts anew."""
        if language == self._language:
            return
        self._language = language
        async with self._runtime.write(OPERATOR) as tx:
            for person in PEOPLE.values():
                for customer in person.customers:
                    account = await account_by_card(tx, customer.card)
                    await correct_contact(tx, account=account, language=language)
                for channel, address in (("telegram", person.telegram_id), ("sms", person.phone)):
                    known = await meet_person(tx, channel=channel, address=address)
                    await remember_person(tx, before=known, after=replace(known, language=language))
        self._greeted.clear()
        for chat in self._phones.chats.values():
            if not any(bubble.mine for bubble in chat):
                chat.clear()

    async def greet(self, person: Person) -> None:
        """Links a person's Telegram to their cards, once, and has the bot speak first in each language."""
        if person in self._greeted:
            return
        self._greeted.add(person)
        if person not in self._linked:
            self._linked.add(person)
            async with self._runtime.write() as tx:
                known = await meet_person(tx, channel="telegram", address=person.telegram_id)
            async with self._runtime.write(known.actor) as tx:
                await link_by_contact(tx, person_id=known.id, phone=person.phone)
        is_under_way = any(bubble.mine for bubble in self._phones.chats["telegram", person.telegram_id])
        words = self._language if is_under_way else "/start"
        await receive(self._runtime, Incoming("telegram", person.telegram_id, words), key=secrets.token_hex())
