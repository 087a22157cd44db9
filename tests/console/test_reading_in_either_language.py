"""What a page shows does not depend on the customer's language, or on the reader's fonts."""

import re

from core.services.conversations.lines import Line


def test_a_line_with_no_words_is_named_in_the_readers_language():
    def named(text, language, kind="customer"):
        name = Line(1, None, kind, "", text, [], None).stands_for
        return name and name.render(language)

    assert (named("[Կոնտակտ]", "en"), named("[Photo]", "hy")) == ("Contact", "Լուսանկար")
    assert named("Photo", "hy") is named("[my own]", "hy") is named("[Photo]", "hy", "staff") is None


async def test_the_dram_sign_comes_with_its_font(new_desk):
    desk = await new_desk()
    static = desk.server.make_url("/console/static/")
    style = await (await desk.session.get(static / "console.css")).text()
    font = await desk.session.get(static / re.search(r"url\((\S+)\); unicode-range: U\+058F", style)[1])
    assert (font.status, font.content_type) == (200, "font/ttf")
    assert "font-src 'self'" in font.headers["Content-Security-Policy"]
