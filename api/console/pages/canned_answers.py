"""The canned answers, which agents read and supervisors edit."""

from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.casework import canned_answers
from core.services.casework.placeholders import PLACEHOLDERS
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/canned-answers", role="agent", menu=Menu(Text("canned.title"), "settings", 5))
async def canned_answers_page(visit: Visit, tx: Transaction) -> View:
    answers = await canned_answers.list_canned_answers(tx)
    return View("canned_answers.html", answers=answers, placeholders=PLACEHOLDERS)


@pages.act("/canned-answers/save", role="supervisor", on=canned_answers_page)
async def save(visit: Visit, tx: Transaction) -> Done:
    wording = {name: visit.form.text(name) for name in ("title_hy", "title_en", "text_hy", "text_en")}
    await canned_answers.save_canned_answer(tx, name=visit.form.text("name") or None, **wording)
    return Done(Text("canned.done.saved"))


@pages.act("/canned-answers/switch", role="supervisor", on=canned_answers_page)
async def switch(visit: Visit, tx: Transaction) -> Done:
    active = visit.form.ticked("active")
    await canned_answers.set_canned_answer_active(tx, name=visit.form.text("name"), active=active)
    return Done(Text("canned.done.restored" if active else "canned.done.retired"))
