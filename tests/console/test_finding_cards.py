"""The search and the contact corrections that the console, the API and chat share."""

import pytest
from sqlalchemy import func, select

from core.actors import Actor
from core.refusals import Forbidden, Refusal
from core.services.accounts.contact import correct_contact
from core.services.accounts.search import index_accounts, search_accounts
from core.services.identity.linking import issue_link_code, link_by_contact, link_by_staff_code, list_links
from core.services.identity.people import meet_person
from core.storage.audit import audit_trail
from core.storage.tables.accounts import account_words
from tests.support.records import add_account

AGENT = Actor("staff", "Ani", "agent")
PHONE = "+37491000001"


async def found(runtime, wanted, **options):
    async with runtime.read() as tx:
        return [account.card for account in await search_accounts(tx, wanted, **options)]


async def test_a_card_is_found_however_the_caller_is_written_down(runtime):
    await add_account(runtime, "1", name="Արևիկ Ղազարյան", address="ք. Երևան, Աբովյան 12/3", phone=PHONE)
    await add_account(runtime, "2", name="ԱՐԱՄ ՂԱԶԱՐՅԱՆ", address="ԵՐԵՎԱՆ, ԱԲՈՎՅԱՆ 120", phone=PHONE)
    await add_account(runtime, "3", name="Пётр Ոսկանյան-Smith", address="Գյումրի, Երեւանյան խճուղի 5ա")
    expected = {
        "2": "2",
        "091 00-00-01": "12",
        "(+374) 91 000001": "12",
        "091000002": "",
        "Երևան": "123",
        "Երեւան": "123",
        "ԵՐԵՎԱՆ": "123",
        "Yerevan": "123",
        "ղազար արեվ": "1",
        "Ghazaryan Aram": "2",
        "Աբովյան 12": "1",
        "Ղազարյան Ք": "1",
        "петр smith voskanyan": "3",
        "խճուղի 5 ա": "3",
        "Ղազարյան Գյումրի": "",
        "զարյան": "",
        "12": "",
        "%": "",
        "Ղազարյան _%": "12",
        "Արամ\x00\ud800": "2",
        "": "",
    }
    assert {wanted: "".join(await found(runtime, wanted)) for wanted in expected} == expected


async def test_whole_words_come_first_and_each_card_once(runtime):
    await add_account(runtime, "1", name="Արամայիս Արամյան")
    await add_account(runtime, "2", name="Արամ Արամյան")
    await add_account(runtime, "3", name="Անի Արամյան")
    assert await found(runtime, "Արամ") == ["2", "1", "3"]
    assert await found(runtime, "Արամ", limit=2) == ["2", "1"]


async def test_indexing_again_adds_nothing_and_takes_any_length(runtime):
    account = await add_account(runtime, "1")
    endless = " ".join(chr(0x20000 + number) * 50 for number in range(500))
    counts = []
    for _ in range(2):
        async with runtime.write() as tx:
            await index_accounts(tx, [(account.id, "Լուսինե", endless)])
            counts.append(await tx.scalar(select(func.count()).select_from(account_words)))
    assert counts[0] == counts[1]
    assert (await found(runtime, "Լուսինե"), await found(runtime, "Արամ")) == (["1"], [])


async def test_a_correction_is_found_and_recorded(runtime):
    account = await add_account(runtime, "1", phone=PHONE)
    async with runtime.write(AGENT) as tx:
        after = await correct_contact(
            tx, account=account, name=" Անի\n Նորյան ", address=account.address, phone="091 000001"
        )
        trail = [(event.actor, event.action, event.details) for event in await audit_trail(tx)]
    assert (after.name, after.phone) == ("Անի Նորյան", PHONE)
    assert trail == [("staff:Ani", "contact.name", {"before": account.name, "after": "Անի Նորյան"})]
    assert (await found(runtime, "Նորյան"), await found(runtime, "Արամ")) == (["1"], [])


@pytest.mark.parametrize("new_phone", ["099 000002", ""])
async def test_links_through_the_old_number_end_for_good(runtime, new_phone):
    account = await add_account(runtime, "1", phone=PHONE)
    async with runtime.write(AGENT) as tx:
        by_phone, by_staff = [await meet_person(tx, channel="telegram", address=user) for user in "78"]
        await link_by_contact(tx, person_id=by_phone.id, phone=PHONE)
        code = await issue_link_code(tx, account=account)
        await link_by_staff_code(tx, person_id=by_staff.id, code=code.code)
        await correct_contact(tx, account=account, address="Գյումրի")
        assert len(await list_links(tx, account_id=account.id)) == 2
        await correct_contact(tx, account=account, phone=new_phone)
        await correct_contact(tx, account=account, phone=PHONE)
        assert [link.telegram_id for link in await list_links(tx, account_id=account.id)] == ["8"]


async def test_a_bad_correction_names_its_field(runtime):
    account = await add_account(runtime, "1")
    async with runtime.write(AGENT) as tx:
        for field, value in {"name": " ", "address": "ա" * 301, "phone": "12"}.items():
            with pytest.raises(Refusal) as refused:
                await correct_contact(tx, account=account, **{field: value})
            assert refused.value.field == field
    async with runtime.write(Actor("api", "roleless")) as tx:
        with pytest.raises(Forbidden):
            await correct_contact(tx, account=account, name="Անի")
