"""The kinds of request: their deadlines, their penalties, and that a card has one of each open."""

from datetime import date

import pytest

from core.refusals import Conflict
from core.rules.case_kinds import CASE_KINDS
from core.services.billing.ledger.adjustments import list_adjustments
from core.services.cases.decisions import decide_case
from core.services.cases.filing import file_case
from core.services.cases.lateness import waive_lateness
from core.services.cases.timeline import timeline
from core.services.reports.case_figures import overview
from core.services.staff.alerts import list_alerts
from locales import LANGUAGES, Text
from tests.support.cases import act, billed_card, claim, hire, jobs_at, queued

ON_THE_LEGAL_DEADLINE = (
    *("meter_fault", "voltage", "payment_missing", "instalments"),
    *("move", "new_connection", "reduced_tariff"),
)


def test_every_kind_has_a_name_and_a_title_in_both_languages():
    for language in LANGUAGES:
        names = {Text(f"case.kind.{kind}").render(language) for kind in CASE_KINDS}
        titles = {Text(f"case.title.{kind}", number="1").render(language) for kind in CASE_KINDS}
        assert len(names) == len(titles) == len(CASE_KINDS)


async def test_a_request_has_ten_business_days_and_a_late_one_earns_the_penalty(runtime):
    account, ani = await billed_card(runtime), await hire(runtime, "Ani")
    filed = [await claim(runtime, account, kind=kind) for kind in ON_THE_LEGAL_DEADLINE]
    assert {case.deadline for case in filed} == {date(2026, 5, 19)}
    await jobs_at(runtime, "2026-05-20T10:00")
    posted = await act(runtime, ani, list_adjustments, account_id=account.id)
    assert [each.rule for each in posted] == ["103(5)"] * len(filed)


async def test_a_call_back_alerts_staff_but_promises_and_earns_nothing(runtime):
    account, boss = await billed_card(runtime), await hire(runtime, "Boss", "supervisor")
    case = await claim(runtime, account, kind="call_back")
    for day in ("05", "06", "29"):
        await jobs_at(runtime, f"2026-05-{day}T11:00")
        assert "is waiting for staff" in (await act(runtime, boss, list_alerts))[0].text.render("en")
    assert await queued(runtime, "case:") == []
    with pytest.raises(Conflict, match="earns no penalty"):
        await act(runtime, boss, waive_lateness, case=case, reason="A storm")
    await act(runtime, boss, decide_case, case=case, outcome="answered", answer="Done")
    assert await act(runtime, boss, list_adjustments, account_id=account.id) == []
    assert (await act(runtime, boss, timeline, case=case))[0].description.render("en") == "Received"
    assert (await act(runtime, boss, overview)).percent_in_time is None


async def test_a_second_request_joins_the_open_one_unless_staff_file_it(runtime):
    account, ani = await billed_card(runtime), await hire(runtime, "Ani")
    first = await claim(runtime, account, "The display is blank", kind="meter_fault")
    assert (await claim(runtime, account, "Still blank", kind="meter_fault")).number == first.number
    events = await act(runtime, ani, timeline, case=first)
    assert [event.text for event in events] == ["The display is blank", "Still blank"]
    by_letter = await act(runtime, ani, file_case, account=account, kind="meter_fault", text="A broken seal")
    assert by_letter.number != first.number


async def test_a_rejected_request_names_the_right_of_appeal(runtime):
    account, ani = await billed_card(runtime), await hire(runtime, "Ani")
    case = await claim(runtime, account, kind="instalments")
    await act(runtime, ani, decide_case, case=case, outcome="rejected", answer="There is no debt.")
    assert "You can appeal" in (await queued(runtime, "case:"))[-1]
