"""Returned post counts as delivered on the third day after the later announcement (§8)."""

from datetime import date

from core.actors import OPERATOR
from core.services.billing.collection.staff_acts import clear, record_delivery
from core.services.billing.collection.warning import warn
from core.services.card_records.papers import add_paper
from tests.support.cases import act


async def test_a_returned_warning_runs_from_the_third_day_after_its_announcement(office, runtime):
    card = await office.debtor()
    await office.do(warn, account=card)
    office.on("2026-06-01")
    announced = date(2026, 6, 1)
    await office.do(record_delivery, account=card, day=announced, proof="Both sites", returned=True)
    office.on("2026-06-08")  # Delivered on Thursday the 4th, so two business days end today.
    assert await office.refused(clear, card)
    office.on("2026-06-09")
    await office.do(clear, account=card)
    paper = await act(
        runtime, OPERATOR, add_paper, account=card, kind="returned_post", dated=announced, text="RR1"
    )
    assert "delivered on 4 June 2026" in paper.label.render("en").replace("\xa0", " ")
