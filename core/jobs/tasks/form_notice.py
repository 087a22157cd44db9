"""Telling every customer that the Commission has approved or changed the contract's model form (§49)."""

from datetime import date
from functools import partial

from sqlalchemy import select

from core.jobs.passes import BATCH, Batch, run_pass
from core.jobs.registry import job
from core.runtime import Runtime
from core.services.messaging.notifications import Notification, notify_many
from core.services.policies.subjects.contracts import FORM_NOTICE, FORM_NOTICE_ON
from core.services.policies.values import policy_text, policy_value
from core.storage.tables.accounts import accounts
from core.storage.transaction import Transaction
from locales import LANGUAGES, Text

# Shorter than a pass is remembered, so that the cards are gone through once.
_DAYS_OF_SENDING = 30


@job(order=48, summary="contract.form_notice.job", heavy=True)
async def announce_model_form(runtime: Runtime) -> int:
    async with runtime.read() as tx:
        day = await policy_value(tx, FORM_NOTICE_ON)
    if day is None or not 0 <= (runtime.clock.today() - day).days < _DAYS_OF_SENDING:
        return 0
    return await run_pass(runtime, f"form-notice:{day}", partial(_announce, day))


async def _announce(day: date, tx: Transaction, after_id: int) -> Batch | None:
    words = {language: await policy_text(tx, FORM_NOTICE, language) for language in LANGUAGES}
    if not all(words.values()) or await policy_value(tx, FORM_NOTICE_ON) != day:
        return None
    card = accounts.c
    query = select(card.id, card.card, card.language).where(card.id > after_id, card.closed_on.is_(None))
    if not (rows := (await tx.execute(query.order_by(card.id).limit(BATCH))).all()):
        return None
    notices = [
        Notification(
            account_id=row.id,
            key=f"form-notice:{day}:{row.card}",
            text=Text("contract.form_notice.told", card=row.card, words=words[row.language]),
        )
        for row in rows
    ]
    return Batch(rows[-1].id, await notify_many(tx, notices))
