"""A tenant sees bills and sends readings, and nothing else, whatever features there are."""

from dataclasses import replace
from datetime import timedelta

import pytest
from sqlalchemy import func, select

from bot.access import OPEN, check_document
from bot.dialog import Dialog
from bot.registry import all_topics
from bot.topics.cards import run_answer, run_command
from bot.turn import Turn
from core.documents.render import document_kinds
from core.refusals import Forbidden, Refusal
from core.services.identity.people import meet_person
from core.storage.attachments import Attachment
from core.storage.columns import metadata
from tests.holders.notices import notices_to
from tests.support.books import Books
from tests.support.customers import codes_sent, recorded
from tests.support.transcript import sms, telegram

TENANT = "+37499123456"


async def let_in(street, account, phone=TENANT):
    holder = street.phone(account)
    await holder.send(f"{account.card} SHARE {phone}")
    return await holder.send(await street.code(account))


@pytest.mark.parametrize("channel", ["sms", "telegram"])
async def test_a_tenant_sees_bills_and_sends_a_reading_until_the_holder_ends_it(
    street, runtime, aram, channel
):
    holder = street.phone(aram)
    await holder.send("CLAIM my secret grievance")
    await holder.send("SHARE 099 123456")
    assert await codes_sent(runtime, TENANT) == []
    assert "1000001" not in await sms(runtime, TENANT).send("BILL")
    assert "can now see the bills" in await holder.send(await street.code(aram))
    tenant = sms(runtime, TENANT) if channel == "sms" else await telegram(runtime)
    if channel == "telegram":
        assert "shares with you" in await tenant.share_contact(TENANT)

    assert "16,468.00" in await tenant.send("BILL")
    assert not any("claim" in value for value in tenant.buttons.values())
    await tenant.send("READ 1340 460")
    assert await recorded(runtime) == ["1340 460"]
    for words in ("STATUS", "STATUS 100016", "CLAIM too much", "PHONE 099123456", "SHARE 077123456", "CARD"):
        assert (await tenant.send(words)).startswith("Only the holder"), words
    for words in (
        "any update on my complaint?",
        "my bill is wrong",
        "CLAIM 100016 any news",
        "purple monkey",
    ):
        assert "grievance" not in await tenant.send(words) + "".join(tenant.buttons), words

    await holder.send("SHARE")
    assert "no longer has access" in await holder.press(f"End for {TENANT}")
    assert "16,468.00" not in await tenant.send("BILL")
    assert (await notices_to(runtime, TENANT))[-1] == "Your access to electricity card 1000001 has ended."


async def rows_about(tx, account):
    tables = [table for table in metadata.tables.values() if "account_id" in table.c]
    counts = (select(func.count()).where(table.c.account_id == account.id) for table in tables)
    return [await tx.scalar(count) for count in counts]


@pytest.mark.parametrize("has_own_card", [False, True])
async def test_nothing_that_is_not_declared_open_reads_or_changes_a_shared_card(
    street, runtime, aram, has_own_card
):
    await street.phone(aram).send("CLAIM my secret grievance")
    await let_in(street, aram)
    if has_own_card:
        await street.house(2, phone=TENANT)
    topics = all_topics()
    closed = [(run_command, name) for name in topics.commands.keys() - OPEN["command"]]
    closed += [(run_answer, name) for name in topics.answers.keys() - OPEN["answer"]]
    assert {"sign", "move", "phone", "payout", "refund", "certificate", "status"} <= {
        name for _, name in closed
    }
    async with runtime.write() as tx:
        tenant = await meet_person(tx, channel="sms", address=TENANT)
        tenant, tx = replace(tenant, current_account_id=aram.id), replace(tx, actor=tenant.actor)
        before = await rows_about(tx, aram)
        for run, name in closed:
            for named, words in ((False, ""), (True, ""), (False, "100016 hello")):
                turn = Turn(tx, tenant, card_named=named)
                try:
                    await run(turn, name, words)
                    said = " ".join(reply.text.render("en") for reply in turn.replies)
                except Refusal as refusal:
                    said = str(refusal)
                assert said, name
                assert not any(secret in said for secret in ("grievance", "Aram", "16,468", aram.phone)), name
                assert not any(reply.attachment for reply in turn.replies), name
                assert not turn.asking or turn.asking.account_id != aram.id, name
                assert turn.person.accounts == tenant.accounts, name
        for name in topics.steps.keys() - OPEN["step"]:
            dialog = Dialog(name, aram.id, {}, "", [], [], "", tx.now + timedelta(hours=1))
            turn = Turn(tx, tenant, choice="yes", answering=dialog)
            await topics.steps[name].handler(turn)
            assert [reply.text.render("en")[:15] for reply in turn.replies] == ["Only the holder"], name
        assert await rows_about(tx, aram) == before
    for kind in document_kinds() - OPEN["document"]:
        with pytest.raises(Forbidden):
            check_document(tenant, Attachment(kind, aram.id))


async def test_what_is_declared_open_exists_and_shows_nothing_of_the_holders_cases(street, runtime, aram):
    topics = all_topics()
    assert OPEN["answer"] <= topics.answers.keys()
    assert OPEN["step"] <= topics.steps.keys()
    assert OPEN["document"] <= document_kinds() | {"invoice"}
    await street.phone(aram).send("CLAIM my secret grievance")
    await let_in(street, aram)
    tenant = await telegram(runtime)
    await tenant.share_contact(TENANT)
    for name in sorted(OPEN["command"] - {"hy"}):
        assert name in topics.commands
        said = await tenant.receive(pressed=f"cmd:{name}")
        assert not any(secret in said for secret in ("Only the holder", "grievance", "100016")), name


async def test_a_tenant_with_a_card_of_their_own_files_only_on_that(street, runtime, aram):
    await street.house(2, phone=TENANT)
    await let_in(street, aram)
    tenant = sms(runtime, TENANT)
    assert "16,468.00" in await tenant.send("1000001 BILL")
    assert "begin with its number, such as 1000002" in await tenant.send("CLAIM the bill is too high")
    assert "100016" in await tenant.send("1000002 CLAIM the bill is too high")
    assert "100016" not in await street.phone(aram).send("STATUS")


async def test_a_code_lets_in_only_the_number_it_was_sent_for_and_staff_can_end_it(
    street, runtime, aram, api
):
    here = "/accounts/1000001/second-people"
    await api.post("/accounts/1000001/second-person-codes", {"phone": TENANT})
    code = await street.code(aram)
    assert (await api.refused("POST", here, {"phone": "077123456", "code": code}))[2] == "code"
    added = await api.post(here, {"phone": "099123456", "code": code})
    assert await api.items(here) == [added]
    await api.delete(f"{here}/{added['id']}")
    assert "1000001" not in await sms(runtime, TENANT).send("BILL")
    assert "no longer has access" in (await notices_to(runtime, aram.phone))[-1]


async def test_an_agent_adds_and_ends_a_second_person(street, runtime, aram, desk):
    here = "/cards/1000001/second-people"
    await desk.open("/cards/1000001/details")
    await desk.send(f"{here}/request", phone="099123456")
    assert "wrong or has expired" in (await desk.send(f"{here}/add", code="1")).text
    await desk.send(f"{here}/add", code=await street.code(aram))
    assert "16,468.00" in await sms(runtime, TENANT).send("BILL")
    await desk.send(f"{here}/end")
    assert "1000001" not in await sms(runtime, TENANT).send("BILL")


async def test_the_tenant_can_leave_and_a_change_of_phone_ends_the_rest(street, runtime, aram, api):
    other = "+37477123456"
    for phone in (TENANT, other):
        await let_in(street, aram, phone)
    tenant = sms(runtime, TENANT)
    await tenant.send("UNLINK")
    await tenant.press("Yes")
    assert [each["phone"] for each in await api.items("/accounts/1000001/second-people")] == [other]
    await api.patch("/accounts/1000001", {"phone": "091999999"})
    assert "1000001" not in await sms(runtime, other).send("BILL")


async def test_a_tenant_who_has_paid_sees_the_payment_and_opens_no_case(street, runtime, aram):
    await Books(runtime).pay(aram, "2026-05-04", 5300)
    await let_in(street, aram)
    tenant = await telegram(runtime)
    await tenant.share_contact(TENANT)
    await tenant.send("EN")
    assert "I found a payment of 5,300.00" in await tenant.send("I paid 5,300 at the post office")
    missing = await tenant.send("I paid 7,000 at the post office")
    assert ("holder can ask us to trace it" in missing, "Shall I" in missing) == (True, False)
