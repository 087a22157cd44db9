"""Telegram Payments: sending an invoice, answering its checkout, and reading a charge from its update."""

import asyncio
import logging
from dataclasses import replace
from typing import Any

from aiogram import Bot
from aiogram.exceptions import AiogramError, TelegramBadRequest
from aiogram.types import LabeledPrice
from pydantic import AliasPath, BaseModel, Field, ValidationError

from bot.workers.charges import arrival_of_charge
from core.rules.units import to_luma
from core.runtime import Runtime
from core.services.billing.payments.charges import Charge
from core.services.billing.payments.invoices import CURRENCY, Invoice, objection_to_checkout
from core.services.identity.people import find_person
from core.services.staff.alerts import raise_alert
from core.storage.database import Database
from core.storage.inbox import Arrival
from core.storage.outbox import Outgoing
from locales import LANGUAGES, Text

# Telegram waits 10 seconds in all.
CHECKING_SECONDS = 5.0
_ANSWERING_SECONDS = 2
_ANSWERING_PAUSES = (0.2, 0.5, 0.0)
_QUERIES_REMEMBERED = 1000
_DESCRIPTION_LENGTH = 255
# How Telegram words its refusal of a sum, of the currency and of the provider's token.
_PAYMENT_FAULTS = ("CURRENCY", "PAYMENT", "PROVIDER", "INVOICE", "AMOUNT")

log = logging.getLogger(__name__)


# These read only the fields that matter, so that no novelty elsewhere in an update can lose a payment.
class _Sum(BaseModel):
    currency: str
    total_amount: int
    invoice_payload: str


class _Query(_Sum):
    id: str
    payer: int = Field(validation_alias=AliasPath("from", "id"))


class _Paid(_Sum):
    telegram_payment_charge_id: str
    provider_payment_charge_id: str | None = None


class _PaymentMessage(BaseModel):
    date: int
    payer: int = Field(validation_alias=AliasPath("chat", "id"))
    successful_payment: _Paid | None = None
    refunded_payment: _Paid | None = None


async def send_invoice(runtime: Runtime, bot: Bot, message: Outgoing, payload: str) -> Text | None:
    """Sends an invoice with the message's text on it. Returns what to say instead if Telegram refuses it."""
    invoice, token = Invoice.from_payload(payload), runtime.settings.telegram_payment_token
    if not (invoice and token):
        return Text("paying.invoice.off")
    title = Text("paying.invoice.title").render(message.language)
    try:
        await bot.send_invoice(
            int(message.address),
            title=title,
            description=message.text[:_DESCRIPTION_LENGTH],
            payload=payload,
            provider_token=token.get_secret_value(),
            currency=CURRENCY,
            prices=[LabeledPrice(label=title, amount=to_luma(invoice.amount))],
            start_parameter="invoice",  # With one, a forwarded copy cannot be paid.
        )
    except TelegramBadRequest as error:
        if not any(word in error.message.upper() for word in _PAYMENT_FAULTS):
            raise
        async with runtime.write() as tx:
            alert = Text("paying.alert.invoice_refused", amount=invoice.amount, cause=error.message)
            await raise_alert(tx, key=f"invoice-refused:{tx.today}:{error.message}", text=alert)
        return Text("paying.invoice.refused", amount=invoice.amount)
    return None


def charge_arrival(raw: object) -> Arrival | None:
    """Turns the update of a charge or a refund into an inbox arrival. Any other gives None."""
    content = _part(raw, "message")
    if not content.keys() & {"successful_payment", "refunded_payment"}:
        return None
    try:
        message = _PaymentMessage.model_validate(content)
    except ValidationError:
        log.error("a payment's update from Telegram could not be read")
        return None
    if not (paid := message.successful_payment or message.refunded_payment):
        return None
    charge = Charge(
        charge_id=paid.telegram_payment_charge_id,
        provider_id=paid.provider_payment_charge_id or "",
        payload=paid.invoice_payload,
        currency=paid.currency,
        smallest_units=paid.total_amount,
        unix_time=message.date,
        refunded=message.successful_payment is None,
    )
    return arrival_of_charge(charge, address=str(message.payer))


class Checkouts:
    """Answers pre-checkout queries. It has its own connections and only reads, so it waits in no queue."""

    def __init__(self, runtime: Runtime, bot: Bot) -> None:
        self._runtime = replace(runtime, database=Database(runtime.settings.database_url))
        self._bot = bot
        self._seen: dict[str, None] = {}

    async def close(self) -> None:
        await self._bot.session.close()
        await self._runtime.database.close()

    def new_query(self, raw: object) -> _Query | None:
        """Returns the update's pre-checkout query, unless it has none or this one was seen before."""
        if not (content := _part(raw, "pre_checkout_query")):
            return None
        try:
            query = _Query.model_validate(content)
        except ValidationError:
            log.warning("a pre-checkout query could not be read")
            return None
        if query.id in self._seen:
            return None
        self._seen[query.id] = None
        if len(self._seen) > _QUERIES_REMEMBERED:
            del self._seen[next(iter(self._seen))]
        return query

    async def answer(self, query: _Query) -> None:
        checking = asyncio.create_task(self._objection(query))
        try:
            # Shielded, since cancelling a query waits for a database that may be hanging.
            objection = await asyncio.wait_for(asyncio.shield(checking), CHECKING_SECONDS)
        except Exception:
            log.exception("a checkout could not be checked, and is declined")
            objection = "\n".join(Text("paying.checkout.busy").render(each) for each in LANGUAGES)
        finally:
            checking.cancel()
        for pause in _ANSWERING_PAUSES:
            try:
                await self._bot.answer_pre_checkout_query(
                    query.id, ok=not objection, error_message=objection, request_timeout=_ANSWERING_SECONDS
                )
                return
            except TelegramBadRequest:
                break  # It is too late, and Telegram has cancelled the payment.
            except AiogramError:
                await asyncio.sleep(pause)
        log.warning("a checkout could not be answered")

    async def _objection(self, query: _Query) -> str | None:
        async with self._runtime.read() as tx:
            payer = await find_person(tx, channel="telegram", address=str(query.payer))
            objection = await objection_to_checkout(
                tx,
                payer=payer,
                payload=query.invoice_payload,
                currency=query.currency,
                luma=query.total_amount,
            )
        return objection.render(payer.reads if payer else "hy") if objection else None


def _part(raw: object, name: str) -> dict[str, Any]:
    part = raw.get(name) if isinstance(raw, dict) else None
    return part if isinstance(part, dict) else {}
