"""The vulnerable customers' tariff: its prices, whether the card has it, and asking for it."""

from bot.registry import Topic
from bot.topics.information import utility_text
from bot.topics.requests import Form, Question, offer_request
from bot.topics.tariff import price_lines
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn
from core.services.billing.calculation.terms import load_tariffs
from core.services.policies.subjects.information import REDUCED_TARIFF
from core.services.suppliers.terms import present_supplier
from locales import Text

topic = Topic()

_REQUEST = Form("reduced_tariff", [Question("grounds")])


@topic.answer("vulnerable", label=Text("case.kind.reduced_tariff"), needs_card=False)
async def answer_reduced_tariff(turn: Turn) -> None:
    account = turn.person.current_account
    prices = None
    if table := (await load_tariffs(turn.tx)).in_force("energy", "vulnerable", turn.tx.today):
        prices = lines(Text("answer.reduced.heading"), *price_lines(table, account.zones if account else 2))
    terms = await utility_text(turn, REDUCED_TARIFF, "reduced_tariff")
    if account and account.tariff_group == "vulnerable":
        said = Text("answer.reduced.has_it", card=account.card)
        if supplier := await present_supplier(turn.tx, account):
            said = Text("supplier.told.vulnerable", card=account.card, supplier=supplier.name)
        turn.say(paragraphs(turn, said, prices, terms))
        return
    lacks_it = Text("answer.reduced.lacks_it", card=account.card) if account else None
    answer = paragraphs(turn, prices, lacks_it, terms or Text("answer.reduced.unset"))
    await offer_request(turn, _REQUEST, answer)
