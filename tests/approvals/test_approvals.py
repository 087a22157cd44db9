"""Money above the limit waits for a second person, in the console and in the API."""

import asyncio

import pytest
from sqlalchemy import delete, update

from core.rules.months import Month
from core.services.billing.ledger.balances import owed_on
from core.services.billing.penalties.distributor_penalties import record_breach
from core.services.integration.api_keys import SCOPES
from core.storage.tables.staff import api_keys
from tests.support.books import Books
from tests.support.cases import billed_card, claim, queued
from tests.support.command import luys
from tests.support.console import Desk, add_member, console_server
from tests.support.rest import Api, serving_api

CARD = "/accounts/1000001"


@pytest.fixture
async def api(runtime):
    async with serving_api(runtime) as api:
        yield api


@pytest.fixture
def books(runtime):
    return Books(runtime)


@pytest.fixture
async def account(runtime):
    return await billed_card(runtime)


async def waits(api, path, body, method="POST", **options):
    response = await api.send(method, path, body, **options)
    assert response.status == 202, await response.text()
    return (await response.json())["approval"]


def approving(approval):
    return f"/approvals/{approval['id']}/approve", {"version": approval["version"]}


def upheld(**remedy):
    return {"outcome": "upheld", "answer": "You are right.", **remedy}


async def test_an_agents_large_credit_waits_in_the_console_and_can_be_reopened(runtime, books, account):
    case = await claim(runtime, account)
    here, told = f"/cases/{case.number}", await queued(runtime)
    async with console_server(runtime) as server:
        ani, davit, lilit = desks = [Desk(server) for _ in range(3)]
        for desk, name in zip(desks, ("Ani", "Davit", "Lilit"), strict=True):
            await add_member(runtime, name, "agent" if desk is ani else "supervisor")
            await desk.sign_in(name)

        async def uphold(amount):
            await ani.open(here)
            await ani.send(f"{here}/uphold", amount=amount, answer="We are <b>sorry</b>.")
            return await ani.confirm()

        page = await uphold("5000000")
        assert page.path == "/console/approvals/1"
        assert "waits for approval" in page.text and "Approve and post" not in page.text
        assert "The deadline runs on meanwhile" in (await ani.open(here)).text
        assert (
            f"5,000,000.00 AMD № {case.number} 5 business days left" in (await davit.open("/approvals")).text
        )
        assert "We are <b>sorry</b>." in (await davit.open("/approvals/1")).text
        assert (await davit.send("/approvals/1/decline", reason=" ")).invalid == ["reason"]
        await davit.send("/approvals/1/decline", reason="Too many zeros")
        assert "Declined by Davit" in (await ani.open("/alerts")).text and "Too many zeros" in ani.page.text
        await uphold("500000")
        assert "The request is withdrawn" in (await ani.send("/approvals/2/withdraw")).text
        await uphold("50000")
        assert (await books.pending(account), await queued(runtime)) == ([], told)

        await davit.open("/approvals/3")
        await davit.send("/approvals/3/approve")
        assert await books.pending(account) == [("correction", None, "-50000.00")]
        assert "50,000.00" in (await queued(runtime))[-1]
        assert "Approved by Davit" in (await ani.open("/alerts")).text

        await davit.open(here)
        await davit.send(f"{here}/reopen", reason="It was another card's claim.")
        page = await davit.confirm()
        assert page.path == "/console/approvals/4" and "Approve and post" not in page.text
        await lilit.open("/approvals/4?lang=hy")
        await lilit.send("/approvals/4/approve")
        assert await books.pending(account) == []
        assert "The 50,000.00 AMD credited to you by that answer is taken back" in (await queued(runtime))[-1]
        assert "The credit of 50,000.00 AMD is taken back" in (await davit.open(here)).text
        assert "50,000.00 AMD" in (await davit.open("/audit")).text
        for desk in desks:
            await desk.session.close()


async def test_the_limit_is_cumulative_even_for_acts_at_once(api, runtime, books, account):
    cases = [await claim(runtime, account, f"Claim {n}") for n in range(4)]
    sent = [api.send("POST", f"/cases/{case.number}/decide", upheld(credit="10000")) for case in cases]
    assert sorted(each.status for each in await asyncio.gather(*sent)) == [200, 200, 202, 202]
    breach = {"reference": "B1", "note": "No notice."}
    first = await waits(api, f"{CARD}/breaches", breach)
    assert await waits(api, f"{CARD}/breaches", breach) == first

    await api.post(f"{CARD}/payments", {"reference": "P1", "date": "2026-05-05", "amount": "30000"})
    await books.do(record_breach, account=account, key="by the operator", note="No notice.")
    async with runtime.write() as tx:  # As the migration leaves a key of an earlier release.
        await tx.execute(update(api_keys).values(needs_approval=api_keys.c.needs_approval.server_default.arg))
    assert (await api.send("POST", f"{CARD}/breaches", breach | {"reference": "B2"})).status == 201
    (key,) = await api.items("/api-keys")
    await api.post(f"/api-keys/{key['name']}/set-approval", {"needs_approval": True})
    books.on("2026-06-03")
    await waits(api, f"{CARD}/breaches", breach | {"reference": "B3"})
    books.on("2026-06-05")
    assert (await api.send("POST", f"{CARD}/breaches", breach | {"reference": "B4"})).status == 201

    pages, cursor = [], {}
    while (page := await api.get("/approvals", limit=3, **cursor))["next"]:
        pages, cursor = pages + page["items"], {"cursor": page["next"]}
    assert [each["kind"] for each in pages + page["items"]] == ["decision", "decision", "breach", "breach"]


async def test_only_a_second_person_approves_and_only_what_they_saw(api, runtime, books, account):
    await books.pay(account, "2026-05-05", 40_000)
    refund, once = (f"{CARD}/refunds", {"reference": "R1"}), {"headers": {"Idempotency-Key": "k"}}
    approval = await waits(api, *refund, **once)
    assert approval["amount"] == "33528.00"
    made = await api.post("/api-keys", {"name": "mine-too", "role": "admin", "scopes": list(SCOPES)})
    for same in (api, Api(runtime, api.client, made["secret"])):
        assert (await same.refused("POST", *approving(approval)))[:2] == (
            403,
            "approval.second_person_needed",
        )
    second = await api.with_key(role="supervisor")
    assert (await second.refused("POST", f"/approvals/{approval['id']}/withdraw"))[1] == "approval.not_yours"

    await books.pay(account, "2026-05-05", 1000, "another")
    for _ in range(2):
        assert await second.refused("POST", *approving(approval)) == (409, "approval.changed", "version")
    approval = await second.get(f"/approvals/{approval['id']}")
    assert [line["amount"] for line in approval["lines"]] == ["34528.00"]
    both = await asyncio.gather(*(second.send("POST", *approving(approval)) for _ in range(2)))
    assert sorted(each.status for each in both) == [200, 409]
    assert (await books.look(owed_on, account_id=account.id)).deposit == 0
    assert (await waits(api, *refund, **once))["status"] == "approved"

    case = await claim(runtime, account)
    decision = await waits(api, f"/cases/{case.number}/decide", upheld(credit="100"))
    await api.post(f"/cases/{case.number}/add-message", {"text": "One more thing."})
    assert (await second.refused("POST", *approving(decision)))[1] == "approval.changed"
    await api.post(f"/cases/{case.number}/withdraw")
    assert (await api.get(f"/approvals/{decision['id']}"))["status"] == "lapsed"

    left = await waits(second, f"{CARD}/breaches", {"reference": "B", "note": "No notice."})
    await api.post(f"/api-keys/{left['asked_by'].removeprefix('api:')}/revoke")
    assert (await api.refused("POST", *approving(left)))[1] == "approval.asker_gone"


async def test_every_way_of_moving_money_waits_and_is_posted_as_shown(api, runtime, books, account):
    second = await api.with_key(role="supervisor")
    await api.post("/policies", {"name": "approvals.limit", "value": "0"})
    shop = await billed_card(runtime, "1000002", phone="+37491000002", tariff_group="lv")
    paid = f"{CARD}/payments/{(await books.pay(account, '2026-05-05', 9000)).id}"
    case, why = await claim(runtime, account), {"reason": "A mistake."}

    async def approved(path, body, method="POST"):
        async def state():
            return await api.items(f"{CARD}/ledger"), await books.pending(account), await queued(runtime)

        before = await state()
        approval = await waits(api, path, body, method)
        assert await state() == before
        assert (await second.post(*approving(approval)))["status"] == "approved"
        return [(line["kind"], line["amount"]) for line in approval["lines"]]

    rehearsed = await api.send("POST", f"{paid}/reverse", why, dry_run="true")
    assert (rehearsed.status, rehearsed.headers["Luys-Approval"]) == (200, "needed")
    assert await api.items("/approvals") == []
    assert await approved(f"{CARD}/refunds", {"reference": "R", "amount": "500"}) == [("refund", "500.00")]
    await approved(f"{CARD}/refunds/{(await api.items(f'{CARD}/ledger'))[0]['id']}/reverse", why)
    opening = why | {"amount": "-70", "due": "2026-06-01"}
    assert await approved(f"{CARD}/opening", opening, "PUT") == [("opening", "-70.00")]
    assert await approved(f"{paid}/reverse", why) == [("reversal", "9000.00")]
    await approved(f"{paid}/restore", why)
    assert len(await approved(f"{paid}/move", why | {"to_card": shop.card})) == 2
    await approved(f"/cases/{case.number}/waive-lateness", why)
    fault = {"facts": {"memory_readable": True}, "discovered": "2026-05-05", "reference": "A1"}
    lower, higher = ({"day": {"memory_kwh": kwh, "metered_kwh": "100"}} for kwh in ("90", "150"))
    assert ("recalculation", "-464.80") in await approved(f"{CARD}/recalculations", fault | lower)
    assert (
        await api.send("POST", f"{CARD}/recalculations", fault | higher | {"reference": "A2"})
    ).status == 201
    await approved(
        f"{CARD}/readings", {"day": "1090", "night": "550", "date": "2026-05-01", "source": "staff"}
    )
    await approved(f"{CARD}/quantities/2026-04", {"day": "80", "night": "50"}, "PUT")
    await approved(f"{CARD}/change-terms", why | {"group": "vulnerable", "from": "2026-04-01"})
    assert (await api.send("POST", f"{CARD}/readings", {"day": "1110", "night": "555"})).status == 201

    moved = {"date": "2026-04-16", "reading": {"day": "1050", "night": "525"}}
    await approved(f"/accounts/{shop.card}/close", moved | {"newcomer": {"card": "2000002", "name": "Mane"}})
    assert (await api.get("/accounts/2000002"))["name"] == "Mane"

    late = await billed_card(runtime, "1000003", phone="+37491000003", tariff_group="lv")
    books.on("2026-07-20")
    days = why | {"first_day": "2026-06-01", "last_day": "2026-07-20"}
    assert [kind for kind, _ in await approved(f"/accounts/{late.card}/excused-periods", days)] == ["accrued"]
    assert await books.faults() == set()


@pytest.mark.parametrize("by_earlier_release", [False, True])
async def test_reopening_takes_back_a_reading_and_its_penalty_even_once_billed(
    api, runtime, books, account, monkeypatch, by_earlier_release
):
    case = await claim(runtime, account, month=Month(2026, 4))
    here, decision = f"/cases/{case.number}", upheld(reading={"day": "1050", "night": "550"})
    books.on("2026-05-06")
    with monkeypatch.context() as patch:
        if by_earlier_release:  # It kept no list of a decision's readings.
            patch.setattr("core.services.cases.decisions.insert", lambda table: delete(api_keys).where(False))
        await api.post(f"{here}/decide", decision)
    posted = await books.pending(account)
    assert [kind for kind, _, _ in posted] == ["correction", "distributor_penalty"]
    await books.read(account, "2026-06-01", 1200, 600)
    await books.run("2026-05", on="2026-06-03")

    reopened = await api.post(f"{here}/reopen", {"reason": "The photo was of another meter."})
    assert (reopened["status"], reopened["answer"], reopened["deadline"]) == ("open", None, "2026-06-10")
    assert (reopened["lateness"], reopened["standing"]["calendar_deadline"]) == (None, None)
    assert [each["status"] for each in await api.items(f"{CARD}/readings")].count("withdrawn") == 1
    assert [each for each in await books.pending(account) if each[1] == "2026-04"] == [
        (kind, month, amount.removeprefix("-")) for kind, month, amount in posted
    ]
    assert "The photo was of another meter." in (await queued(runtime, "case:"))[-1]
    assert (await api.refused("POST", f"{here}/reopen", {"reason": "Again."}))[
        1
    ] == "approval.reopen.not_decided"

    for _ in range(2):
        await api.post(f"{here}/decide", upheld(credit="100", overbilled=True))
        assert ("correction", "2026-04", "-100.00") in await books.pending(account)
        await api.post(f"{here}/reopen", {"reason": "Once more."})
    await books.read(account, "2026-07-01", 1300, 650)
    await books.run("2026-06", on="2026-07-03")
    assert (await books.pending(account), await books.faults()) == ([], set())


async def test_penalties_made_by_backdating_or_by_a_change_of_kind_count(api, runtime, books, account):
    def letter(text, kind="billing_error", received="2026-04-01"):
        return {"kind": kind, "text": text, "received": received, "month": "2026-04"}

    first = await claim(runtime, account)
    await api.post(f"/cases/{first.number}/decide", upheld(credit="17000"))
    late = await api.post(f"{CARD}/cases", letter("One"))
    await api.post(f"/cases/{late['number']}/decide", {"outcome": "rejected", "answer": "No."})
    before = await books.pending(account)
    filing = await waits(
        api, f"{CARD}/cases", letter("Two <b>") | {"claimed": {"day": "1050", "night": "550"}}
    )
    question = await api.post(f"{CARD}/cases", letter("In time", "inquiry", "2026-04-23"))
    here, as_claim = f"/cases/{question['number']}", {"kind": "billing_error", "reason": "It is a claim."}
    change = await waits(api, f"{here}/change-kind", as_claim)
    assert (filing["kind"], change["kind"]) == ("late_filing", "kind_change")
    assert filing["amount"] == change["amount"] == before[-1][2].lstrip("-")
    assert await books.pending(account) == before and (await api.get(here))["kind"] == "inquiry"

    other = await api.post(f"{CARD}/cases", letter("Also in time", "inquiry", "2026-04-23"))
    overtaken = await waits(api, f"/cases/{other['number']}/change-kind", as_claim)
    await api.post(f"/cases/{other['number']}/withdraw")
    assert (await api.get(f"/approvals/{overtaken['id']}"))["status"] == "lapsed"

    async with console_server(runtime) as server:
        await add_member(runtime, "Davit", "supervisor")
        await (davit := Desk(server)).sign_in("Davit")
        for each, words in ((filing, "Two <b>"), (change, "It is a claim.")):
            page = await davit.open(f"/approvals/{each['id']}")
            assert words in page.text and "Billing error" in page.text
            assert "Approved" in (await davit.send(f"/approvals/{each['id']}/approve")).text
        assert (await api.get(here))["kind"] == "billing_error"
        assert len(await books.pending(account)) == len(before) + 1
        (filed,) = [each for each in await api.items(f"{CARD}/cases") if each["text"] == "Two <b>"]
        assert filed["received"] == "2026-04-01"

        await waits(api, f"{here}/decide", upheld(credit="100"))
        await davit.open(f"{here}/filing")
        preview = await davit.send(f"{here}/change-kind", kind="inquiry", reason="A question after all.")
        assert "waits for approval will lapse" in preview.text
        await davit.session.close()


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_the_command_line_exempts_a_key_and_binds_it_again(api, runtime, account, database_url):
    (key,) = await api.items("/api-keys")
    for switch, status in (("--exempt", 200), ("--needed", 202)):
        done = await asyncio.to_thread(
            luys, "api-key", "approval", key["name"], switch, database_url=database_url
        )
        assert done.returncode == 0 and key["name"] in done.stdout
        case = await claim(runtime, account, switch)
        assert (
            await api.send("POST", f"/cases/{case.number}/decide", upheld(credit="30000"))
        ).status == status
