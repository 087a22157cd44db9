"""The search and the contact corrections that the console, the API and chat share."""

import pytest
from sqlalchemy import func, select

from core.actors import Actor
from core.refusals import Forbidden, Refusal
from core.services.accounts.contact import correct_contact
from core.services.accounts.search import near_matches, search_accounts
from core.services.accounts.search_index import index_accounts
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


async def test_a_card_is_found_by_sound_by_a_part_of_a_number_or_nearly(runtime):
    for card, name, address, phone, meter in (
        ("0071", "Դավիթ Օրինակյան", "Երևան, Օրինակի 7, բն. 12", "+37491004567", "AB-0098123"),
        ("0072", "Հայկ Հակոբյան", "Երևան, Օրինակի 12, բն. 7", "+37493114567", "00551234"),
        ("0073", "Ջուլիետա Հարությունյան", "Էջմիածին, Խորենացու փողոց 3", None, "M3"),
        ("0074", "Дарья Погосян", "г. Гюмри, ул. Абовяна 3", None, "M4"),
    ):
        await add_account(runtime, card, name=name, address=address, phone=phone, serial=meter)
    expected = {
        "ք. Երևան Օրինակի 12 բնակարան 7": "21",
        "г.Ереван, ул. Оринаки д.7 кв.12": "12",
        "Orinakian": "1",
        "David": "1",
        "Давид Оринакян": "1",
        "Օրինակյանի": "1",
        "Հակոբյանից": "2",
        "Haig Hagopian": "2",
        "Айк Акопян": "2",
        "Акоп": "2",
        "Echmiadzin": "3",
        "Etchmiadzin Khorenatsu street 3": "3",
        "Джульетта Арутюнян": "3",
        "Պողոսյան Գյումրի": "4",
        "72": "2",
        "000 072": "2",
        "ab 0098123": "1",
        "0098123": "1",
        "551234": "2",
        "m3": "3",
        "4567": "12",
        "11-45-67": "2",
        "Հակոբյան 4567": "2",
        "567": "",
        "Vagharshapat": "3",
        "Ленинакан Абовяна": "4",
        "Վաղարշապատից": "3",
    }
    assert {
        wanted: "".join(card[-1] for card in await found(runtime, wanted)) for wanted in expected
    } == expected
    near = {
        "Օրնիակյան": "1",
        "Akopan Haik": "2",
        "Ջակոբյան": "2",
        "Հարությունյան Էջմիածին 33": "3",
        "Վազգեն Հարությունյան": "3",
        "Վազգեն": "",
        "Haykhakobyan": "2",
        "Դավիթօրինակյան Երևան": "1",
        "Հայկ Հակոբյան Ջուլիետայի": "2",
        "Հարությունյան Հայկ Երևան": "2",
    }
    async with runtime.read() as tx:
        assert not [wanted for wanted in near if await search_accounts(tx, wanted)]
        assert {one: "".join(each.card[-1] for each in await near_matches(tx, one)) for one in near} == near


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
