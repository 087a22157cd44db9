"""Entering an outage, and one outage's page: ending, correcting and cancelling it, and its credits."""

import re
from datetime import datetime
from typing import Any

from api.console.routes import Done, Pages, Rehearsed, View
from api.console.visit import Visit
from core.refusals import Conflict
from core.rules.yerevan import YEREVAN
from core.services.outages import credits, entering, records
from core.services.outages.areas import list_areas
from core.services.outages.watching import warnings_of
from core.services.outages.wording import describe
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_PAGE = "/outages/by-id/{outage}"


@pages.page("/outages/new", role="agent")
async def new_page(_visit: Visit, tx: Transaction) -> View:
    typed = {"start": _typed(tx.now)}
    return View(
        "outages/new.html", typed=typed, kinds=records.KINDS, areas=await list_areas(tx), preview=None
    )


@pages.act("/outages/new", role="agent", on=new_page)
async def enter(visit: Visit, tx: Transaction) -> Done:
    entry = entering.Entry(**_entry_fields(visit))
    outage = await entering.enter_outage(tx, entry, reference=visit.form.text("reference"))
    await _confirm(visit, tx, outage)
    return Done(Text("outage.page.entered"), _PAGE.format(outage=outage.id))


@pages.page(_PAGE, role="agent")
async def outage_page(visit: Visit, tx: Transaction) -> View:
    outage = await records.outage_by_id(tx, visit.path.whole("outage"))
    return View(
        "outages/outage.html",
        **await _facts(tx, outage),
        here=_PAGE.format(outage=outage.id),
        typed=await _as_typed(tx, outage) | {"revision": outage.revision},
        kinds=records.KINDS,
        areas=await list_areas(tx),
        preview=None,
    )


@pages.act(f"{_PAGE}/change", role="agent", on=outage_page)
async def change(visit: Visit, tx: Transaction) -> Done:
    await records.lock_outages(tx)
    before = await records.outage_by_id(tx, visit.path.whole("outage"))
    # The form holds every field, so it would undo what a colleague has entered since it was drawn.
    if visit.form.whole("revision") != before.revision:
        raise Conflict(Text("outage.page.changed_meanwhile"))
    # A field shows no seconds, so one that was left alone must not overwrite them.
    shown = await _as_typed(tx, before)
    changes = {
        name: value for name, value in _entry_fields(visit).items() if visit.form.text(name) != shown[name]
    }
    await _confirm(visit, tx, await entering.change_outage(tx, outage_id=before.id, **changes))
    return Done(Text("console.form.saved"))


@pages.act(f"{_PAGE}/end", role="agent", on=outage_page)
async def end_now(visit: Visit, tx: Transaction) -> Done:
    await records.lock_outages(tx)
    outage = await records.outage_by_id(tx, visit.path.whole("outage"))
    if outage.ended_at:
        raise Conflict(Text("outage.page.changed_meanwhile"))
    await entering.change_outage(tx, outage_id=outage.id, end=tx.now)
    return Done(Text("outage.page.ended"))


@pages.act(f"{_PAGE}/cancel", role="agent", on=outage_page)
async def cancel(visit: Visit, tx: Transaction) -> Done:
    await entering.cancel_outage(tx, outage_id=visit.path.whole("outage"), reason=visit.form.text("reason"))
    return Done(Text("outage.page.cancelled"))


@pages.act(f"{_PAGE}/approve", role="supervisor", on=outage_page)
async def approve(visit: Visit, tx: Transaction) -> Done:
    await credits.approve_credits(
        tx, outage_id=visit.path.whole("outage"), amount=visit.form.number("amount")
    )
    return Done(Text("outage.page.approved"))


@pages.act(f"{_PAGE}/force-majeure", role="supervisor", on=outage_page)
async def force_majeure(visit: Visit, tx: Transaction) -> Done:
    reason = None if visit.form.ticked("unmark") else visit.form.text("reason")
    await credits.set_force_majeure(tx, outage_id=visit.path.whole("outage"), reason=reason)
    return Done(Text("console.form.saved"))


async def _confirm(visit: Visit, tx: Transaction, outage: records.Outage) -> None:
    """Shows whom the entry reaches and what they will read, unless the form has confirmed just that."""
    facts = await _facts(tx, outage)
    figures = f"{outage.card_count}/{facts['credited']}/{outage.credits_waiting}"
    if not visit.has_previewed(figures):
        raise Rehearsed(preview=facts | {"figures": figures})


async def _facts(tx: Transaction, outage: records.Outage) -> dict[str, Any]:
    return {
        "outage": outage,
        "news": describe(outage),
        "cards": await records.named_cards(tx, outage.id),
        "credited": await credits.credited_for(tx, outage),
        "warnings": await warnings_of(tx, outage),
        "untyped": await records.cards_without_settlement(tx, outage.id, limit=20),
    }


def _entry_fields(visit: Visit) -> dict[str, Any]:
    form = visit.form
    return {
        "kind": form.choice("kind", records.KINDS),
        "areas": form.text("areas").split(";"),
        "cards": re.split(r"[\s,;]+", form.text("cards")),
        "start": form.moment("start"),
        "expected_end": form.optional_moment("expected_end"),
        "end": form.optional_moment("end"),
        "cause": form.text("cause"),
    }


async def _as_typed(tx: Transaction, outage: records.Outage) -> dict[str, Any]:
    return {
        "kind": outage.kind,
        "areas": "; ".join(outage.areas),
        "cards": " ".join(await records.named_cards(tx, outage.id)),
        "start": _typed(outage.starts_at),
        "expected_end": _typed(outage.expected_end_at),
        "end": _typed(outage.ended_at),
        "cause": outage.cause,
    }


def _typed(instant: datetime | None) -> str:
    return f"{instant.astimezone(YEREVAN):%Y-%m-%dT%H:%M}" if instant else ""
