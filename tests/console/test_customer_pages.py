import re

from core.services.identity.linking import link_by_staff_code, list_links
from core.services.identity.people import Preferences, card_preferences, meet_person
from core.storage import inbox

CARD = "/cards/1234567"


async def test_a_single_match_opens_at_once_and_several_are_listed(books, claim, new_desk):
    case, desk = await claim("Too high"), await new_desk("Ani")
    assert (await desk.open(f"/search?q={case.number}")).path == f"/console/cases/{case.number}"
    assert (await desk.open("/search?q=1234567")).path == f"/console{CARD}"
    await books.card("7654321", phone="+37491000001")
    text = (await desk.open("/search?q=%2B37491000001")).text
    assert ("1234567" in text, "7654321" in text) == (True, True)
    assert "No card matches" in (await desk.open("/search?q=%00%25'")).text


async def test_the_summary_has_the_last_payment_and_the_callers_other_cards(books, household, new_desk):
    await books.pay(household, "2026-05-05", "5000")
    await books.card("7654321", phone=household.phone, address="Դիլիջան")
    text = (await (await new_desk("Ani")).open(CARD)).text
    assert "Paid on 5 May 2026 5,000.00 AMD" in text
    assert "Also with this phone number: 7654321 Դիլիջան" in text


async def test_a_common_name_lists_the_first_and_asks_for_more_words(books, new_desk):
    for house in range(1, 22):
        await books.card(f"70000{house:02}", name="<b>Անի Սարգսյան", address=f"Երևան, Աբովյան {house}")
    desk = await new_desk("Ani")
    text = (await desk.open("/search?q=ՍԱՐԳՍՅԱՆ ԵՐԵՎԱՆ")).text
    assert (text.count("<b>Անի Սարգսյան"), "These are the first 20" in text) == (20, True)
    assert (await desk.open("/search?q=սարգս Երեւան 2")).path == "/console/cards/7000002"


async def test_contact_details_are_corrected_and_the_trail_says_by_whom(household, new_desk):
    desk = await new_desk("Davit", "supervisor")
    await desk.open(f"{CARD}/details")
    assert (await desk.send(f"{CARD}/contact", name="Անի Նորյան", phone="099")).invalid == ["phone"]
    assert "looks like a move" in (await desk.send(f"{CARD}/contact", phone="099 00-00-02")).text
    text = (await desk.send(f"{CARD}/contact", same_holder="yes")).text
    assert ("Անի Նորյան" in text, "The old number no longer opens" in text) == (True, True)
    assert (await desk.open("/search?q=099000002")).path == f"/console{CARD}"
    changed = "Davit Phone number changed before: +37491000001 · after: +37499000002"
    assert changed in (await desk.open("/audit")).text


async def test_a_link_code_links_the_caller_until_staff_unlink_them(books, household, new_desk):
    desk = await new_desk("Ani")
    await desk.open(f"{CARD}/details")
    code = re.search(r'class="secret">(.+?)<', (await desk.send(f"{CARD}/link-code")).html)[1]
    person = await books.do(meet_person, channel="telegram", address="424242")
    assert await books.do(link_by_staff_code, person_id=person.id, code=code) == household
    page = await desk.open(f"{CARD}/details")
    assert ("424242" in page.text, code in page.text) == (True, False)
    await desk.send(f"{CARD}/unlink")
    assert await books.look(list_links, account_id=household.id) == []


async def test_language_and_reminders_are_set_for_a_caller(books, household, new_desk):
    desk = await new_desk("Ani")
    await desk.open(f"{CARD}/details")
    await desk.send(f"{CARD}/preferences", language="en", reminders="")
    assert await books.look(card_preferences, account=household) == Preferences("en", reminders=False)


async def test_a_reply_is_listed_with_its_delivery_state(claim, new_desk):
    case, desk = await claim("Too high"), await new_desk("Ani")
    await desk.open(f"/cases/{case.number}")
    await desk.send(f"/cases/{case.number}/reply", text="We are <b>looking</b>")
    text = (await desk.open(f"{CARD}/messages")).text
    assert "SMS +37491000001 Waiting" in text
    assert "We are <b>looking</b>" in text


async def test_a_parked_message_is_seen_and_tried_again(runtime, new_desk):
    async with runtime.write() as tx:
        await inbox.store(tx, [inbox.Arrival(key="one", channel="sms", address="+37491000001", text="<b>Hi")])
        (message,) = await inbox.claim(tx, limit=1, seconds=60, with_files=False)
        await inbox.park(tx, message, reason="KeyError", account_id=None)
    desk = await new_desk("Ani")
    assert "Parked messages 1" in desk.page.text
    assert "<b>Hi KeyError" in (await desk.open("/parked")).text
    assert "No message is parked" in (await desk.send("/parked/retry")).text
    async with runtime.read() as tx:
        assert (await inbox.backlog(tx, "waiting"))[0] == 1


async def test_the_card_and_a_case_are_offered_as_pdfs(claim, new_desk):
    case, desk = await claim("=1+1 <b>"), await new_desk("Ani")
    for path in (f"{CARD}/details", f"/cases/{case.number}"):
        link = next(link for link in (await desk.open(path)).links if "/documents/" in link)
        assert (await desk.download(link.removeprefix("/console")))[1].startswith(b"%PDF"), link
