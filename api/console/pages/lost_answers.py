"""What staff do about a case's answer that did not reach the customer."""

from api.console.pages.case import case_page
from api.console.routes import Done, Pages
from api.console.visit import Visit
from core.services.cases.records import case_by_number
from core.services.conversations.lost_answers import record_other_delivery, resend_answer
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.act("/cases/{number}/resend", role="agent", on=case_page)
async def resend(visit: Visit, tx: Transaction) -> Done:
    await resend_answer(tx, case=await case_by_number(tx, visit.path.text("number")))
    return Done(Text("console.case.done.replied"))


@pages.act("/cases/{number}/delivered", role="agent", on=case_page)
async def delivered(visit: Visit, tx: Transaction) -> Done:
    case = await case_by_number(tx, visit.path.text("number"))
    await record_other_delivery(tx, case=case, note=visit.form.text("text"))
    return Done(Text("case.event.delivered_otherwise"))
