from tests.support.transcript import sms


async def test_a_report_of_danger_shows_on_every_page_until_it_is_dealt_with(books, new_desk):
    await sms(books.runtime, "+37499000009").send(
        "a live wire has fallen on the <b>street</b>, it is sparking"
    )
    desk = await new_desk("Ani")
    assert "Urgent: 1 report of danger is waiting" in desk.page.text
    text = (await desk.open("/alerts")).text
    assert "by SMS from +37499000009" in text
    assert "<b>street</b>" in text
    await desk.send("/alerts/dismiss")
    assert "Urgent" not in (await desk.open("/cases")).text
