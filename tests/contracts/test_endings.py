"""Terms, notices, a death with an heir, and a disputed title."""

from datetime import date

import pytest

from core.refusals import Conflict, Refusal
from core.rules.contracts import renewed_until
from core.services.billing.ledger.adjustments import list_adjustments
from core.services.contracts import endings, terms
from core.services.contracts.title_disputes import Handover, record_dispute, settle_dispute, undo_dispute_step
from core.services.moves.opening import Newcomer
from core.storage.accounts import account_by_card
from core.storage.tables.cases import staff_alerts
from tests.moves.flats import registers
from tests.support.cases import jobs_at, queued

day = date.fromisoformat


@pytest.fixture
async def flat(books):
    books.on("2026-09-01")
    return await books.flat(phone="+37491000001", language="en", name="Old Occupant")


async def end(books, account, ground, on, value, **more):
    books.on(on)
    reading = {"on": day(on), "values": registers(value)}
    return await books.do(
        endings.end_contract, account=account, ground=ground, note="Paper 1", **reading, **more
    )


async def alerts(runtime):
    async with runtime.read() as tx:
        rows = await tx.execute(staff_alerts.select().where(staff_alerts.c.key.startswith("contract:")))
        return [row.wording["en"] for row in rows]


@pytest.mark.parametrize(
    ("starts", "until", "renewed"),
    [
        ("2027-01-04", "2028-01-03", "2029-01-03"),
        ("2026-09-01", "2027-02-28", "2027-08-31"),
        ("2026-09-01", "2026-10-10", "2026-11-19"),
    ],
)
def test_a_term_renews_for_the_same_length(starts, until, renewed):
    assert renewed_until(day(starts), day(until)) == day(renewed)


async def test_a_term_renews_unless_notice_comes_a_month_before(runtime, books, flat):
    await books.do(
        terms.set_term, account=flat, kind="occupancy", starts=day("2026-09-01"), until=day("2026-11-30")
    )
    await jobs_at(runtime, "2026-10-20T10:00")
    assert "notice is given by 30 October 2026" in (await alerts(runtime))[0]
    books.on("2026-10-31")
    with pytest.raises(Conflict, match="will renew"):
        await books.do(endings.give_notice, account=flat, ground="term_expired", note="No title shown")
    for _ in range(2):
        await jobs_at(runtime, "2026-12-01T10:00")
    (renewed,) = await queued(runtime, "contract:renewed")
    assert "28 February 2027" in renewed

    notice = await books.do(endings.give_notice, account=flat, ground="term_expired", note="No title shown")
    assert notice.earliest == day("2027-03-01")
    await jobs_at(runtime, "2027-03-02T10:00")
    assert (await books.look(terms.term_of, account_id=flat.id)).until == day("2027-02-28")
    assert "has run out" in (await alerts(runtime))[-1]
    await books.do(endings.withdraw_notice, account=flat, reason="The title is on its way")
    await jobs_at(runtime, "2027-03-02T11:00")
    assert (await books.look(terms.term_of, account_id=flat.id)).until == day("2027-05-31")
    await books.do(terms.lift_term, account=flat, reason="Title shown")
    assert await books.look(terms.term_of, account_id=flat.id) is None


async def test_a_temporary_connection_never_renews(runtime, books, flat):
    await books.do(
        terms.set_term, account=flat, kind="connection", starts=day("2026-09-01"), until=day("2026-09-20")
    )
    await jobs_at(runtime, "2026-09-21T10:00")
    assert "cannot renew" in (await alerts(runtime))[0]
    notice = await books.do(
        endings.give_notice, account=flat, ground="term_expired", note="The works are over"
    )
    assert notice.earliest == day("2026-10-22")


async def test_an_owners_demand_takes_notice_and_no_dispute(runtime, books, flat):
    with pytest.raises(Conflict, match="notice first"):
        await books.close(flat, "2026-09-02", 1005, reason="owner_demand")
    await books.do(endings.give_notice, account=flat, ground="owner_demand", note="Letter 12")
    assert "17 September 2026" in (await queued(runtime, "contract:notice"))[0]
    with pytest.raises(Conflict, match="17 September"):
        await end(books, flat, "owner_demand", "2026-09-16", 1080)
    await books.do(record_dispute, account=flat, learned_on=day("2026-09-16"), note="Court case 7")
    with pytest.raises(Conflict, match="§53"):
        await end(books, flat, "owner_demand", "2026-09-17", 1080)
    await books.do(settle_dispute, account=flat, winner="owner", note="Judgment")
    await end(books, flat, "owner_demand", "2026-09-17", 1080)
    assert await books.totals(flat) == [("2026-09", "3718.40")]
    await books.undo(flat)
    assert (await books.again(flat)).closed_on is None


async def test_an_heir_starts_from_zero(books, flat):
    heir = Newcomer(card="200", name="The Heir")
    with pytest.raises(Refusal, match="death"):
        await end(books, flat, "agreement", "2026-09-15", 1080, heir=heir)
    move = await end(books, flat, "death", "2026-09-15", 1080, heir=heir)
    assert (await books.balance(flat), await books.balance(move.newcomer)) == ("3718.40", "0.00")


@pytest.mark.parametrize(("today", "penalties"), [("2026-09-24", 0), ("2026-09-25", 1)])
async def test_a_dispute_suspends_the_owner_until_judgment_and_each_step_can_be_undone(
    runtime, books, flat, today, penalties
):
    await books.do(endings.give_notice, account=flat, ground="owner_demand", note="Letter 12")
    await end(books, flat, "owner_demand", "2026-09-16", 1080)
    owner = await books.open(flat, phone="+37491000002", language="en")
    books.on(today)
    news = {"account": owner, "learned_on": day("2026-09-23"), "note": "Court case 7"}
    with pytest.raises(Refusal, match="the day, the reading"):
        await books.do(record_dispute, **news)
    await books.do(record_dispute, **news, handover=Handover("300", day("2026-09-23"), registers(1100)))
    revived = await books.look(account_by_card, card="300")
    assert (revived.name, revived.phone) == ("Old Occupant", flat.phone)
    assert await books.kwh(owner) == [20]
    assert "suspended" in (await queued(runtime, "contract:suspended"))[0]
    assert "temporary contract" in (await queued(runtime, "contract:revived"))[0]
    for party in (owner, revived):
        credited = await books.look(list_adjustments, account_id=party.id)
        assert [each.rule for each in credited] == ["103(4)"] * penalties

    books.on("2026-09-28")
    back = Handover("400", day("2026-09-28"), registers(1130))
    await books.do(settle_dispute, account=revived, winner="owner", note="Judgment", handover=back)
    assert await books.kwh(revived) == [30]
    assert (await books.look(account_by_card, card="400")).name == owner.name
    await books.do(undo_dispute_step, account=revived, reason="It is under appeal")
    assert (await books.again(revived)).closed_on is None
    await books.do(undo_dispute_step, account=revived, reason="It is about another flat")
    assert (await books.again(owner)).closed_on is None
    assert (await books.again(revived)).closed_on

    await books.do(record_dispute, **news, handover=Handover("500", day("2026-09-23"), registers(1101)))
    anew = await books.look(account_by_card, card="500")
    credited = [await books.look(list_adjustments, account_id=each.id) for each in (owner, revived, anew)]
    rules = [[each.rule for each in some].count("103(4)") for some in credited]
    assert rules == [1, penalties, 1 - penalties]  # by now it is late either way


async def test_staff_are_not_asked_for_notice_by_a_day_that_is_past(runtime, books, flat):
    await books.do(
        terms.set_term, account=flat, kind="occupancy", starts=day("2026-05-01"), until=day("2026-09-20")
    )
    await jobs_at(runtime, "2026-09-02T10:00")
    assert "too late" in (await alerts(runtime))[0]
