"""The operator's ways to pay: its own words, and the links and QR code for a card and a sum."""

from dataclasses import dataclass
from decimal import Decimal

from core.formats.payment_links import PaymentLink, filled
from core.services.policies.subjects.information import WAYS_TO_PAY
from core.services.policies.subjects.paying import LINKS, QR_CODE, WAYS_BY_SMS
from core.services.policies.values import Policies
from core.storage.transaction import Transaction
from locales import LANGUAGES, Language, Text


class _OwnWords(Text):
    """The operator's words, by language and by channel."""

    __slots__ = ()

    def render(self, language: Language, *, sms: bool = False) -> str:
        words = (sms and self.values["short"][language]) or self.values["full"][language]
        return Text("answer.heading.ways_to_pay", text=words).render(language, sms=sms)


@dataclass(frozen=True, slots=True)
class WaysToPay:
    """What the operator has set, read once for any number of cards."""

    words: Text | None
    link_templates: tuple[PaymentLink, ...]
    qr_template: str | None
    in_telegram: bool

    @classmethod
    async def load(cls, tx: Transaction) -> "WaysToPay":
        policies = await Policies.load(tx)
        short = {each: policies.text(WAYS_BY_SMS, each) for each in LANGUAGES}
        full = {each: policies.text(WAYS_TO_PAY, each) or short[each] for each in LANGUAGES}
        words = (
            _OwnWords("answer.heading.ways_to_pay", full=full, short=short) if any(full.values()) else None
        )
        links = policies.value(LINKS) or ()
        qr_template = policies.value(QR_CODE) or (links[0].url if links else None)
        return cls(words, links, qr_template, bool(tx.settings.telegram_payment_token))

    @property
    def has_any(self) -> bool:
        return bool(self.words or self.qr_template or self.in_telegram)

    def links(self, card: str, amount: Decimal) -> list[PaymentLink]:
        templates = self.link_templates if amount > 0 else ()
        return [PaymentLink(name, filled(url, card=card, amount=amount)) for name, url in templates]

    def qr_content(self, card: str, amount: Decimal) -> str | None:
        return filled(self.qr_template, card=card, amount=amount) if self.qr_template and amount > 0 else None

    def describe_links(self, card: str, amount: Decimal) -> list[Text]:
        """Words the links. An SMS has only the first, since each would cost another part."""
        each = [
            Text("paying.named_link", name=name, url=url) if name else Text("paying.link", url=url)
            for name, url in self.links(card, amount)
        ]
        return [_Links("common.lines", lines=each)] if each else []

    def describe(self, card: str, amount: Decimal) -> list[Text]:
        """Words every way to pay a sum. There is nothing to say if it is zero."""
        return [*([self.words] if self.words and amount > 0 else []), *self.describe_links(card, amount)]

    def appended_to(self, text: Text, card: str, amount: Decimal) -> Text:
        """Returns a message that asks for the sum, followed by the ways to pay it."""
        how = self.describe(card, amount)
        return Text("paying.with_ways", text=text, ways=how) if how else text


class _Links(Text):
    __slots__ = ()

    def render(self, language: Language, *, sms: bool = False) -> str:
        return "\n".join(
            each.render(language, sms=sms) for each in self.values["lines"][: 1 if sms else None]
        )
