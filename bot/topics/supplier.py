"""SUPPLIER: who supplies the card, how far a switch has got, withdrawing from it, and returning."""

from bot.codes import with_code
from bot.messages import Choice
from bot.parsing.spelling import Words
from bot.registry import Topic
from bot.topics.solar.asking import ask_for_code
from bot.topics.wording import paragraphs
from bot.turn import Turn, yes_or_no
from core.rules.months import Month
from core.rules.parameters import whole_parameter
from core.rules.suppliers import term_in
from core.services.billing.calculation.supply_terms import supply_terms_of
from core.services.suppliers.applications import Switch, list_switches, switch_by_number
from core.services.suppliers.endings import give_notice, plan_ending, request_return
from core.services.suppliers.register import list_suppliers
from core.services.suppliers.switching import give_up_switch
from core.services.suppliers.terms import describe_term, present_supplier
from locales import Text

topic = Topic()

_WORDS = Words(exact="supplier suppliers մատակարար մատակարարը մատակարարս поставщик")
_SUPPLIERS_NAMED = 10


@topic.command("supplier", order=69, words=_WORDS)
async def show_supplier(turn: Turn) -> None:
    tx, account, now = turn.tx, turn.account, Month.of(turn.tx.today)
    account.require_open()
    terms, supplier = await supply_terms_of(tx, account.id), await present_supplier(tx, account)
    if supplier:
        said = Text(
            "supplier.chat.yours", card=account.card, supplier=supplier.name, contacts=supplier.contacts
        )
    else:
        said = Text("supplier.chat.universal", card=account.card, now=describe_term(term_in(terms, now)))
    parts = [said]
    parts += [
        Text("supplier.chat.coming", starts=each.since.start, now=describe_term(each))
        for each in terms
        if each.since > now
    ]
    latest = next(iter(await list_switches(tx, account_id=account.id, limit=1)), None)
    if latest and latest.stage != "signed":
        parts.append(latest.text)
    choices = [Choice(Text("supplier.chat.withdraw"), "withdraw")] if latest and latest.under_way else []
    if terms and terms[-1].supplier_id:
        choices.append(Choice(Text("supplier.chat.return"), "return"))
    if choices:
        turn.ask(take_wish, paragraphs(turn, *parts), *choices, Choice(Text("case.button.nothing"), "no"))
    else:
        turn.say(paragraphs(turn, *parts, None if supplier else await _how_to_switch(turn)))


async def _how_to_switch(turn: Turn) -> Text:
    active = [each for each in await list_suppliers(turn.tx) if each.active][:_SUPPLIERS_NAMED]
    if not active:
        return Text("supplier.chat.none_registered")
    return Text(
        "supplier.chat.how",
        days=whole_parameter("supplier.apply_business_days", turn.tx.today),
        most=whole_parameter("supplier.changes_a_year", turn.tx.today),
        suppliers=[f"{each.name}: {each.contacts}" for each in active],
    )


async def switch_under_way(turn: Turn) -> Switch | None:
    """Returns the application of the card in hand that is not yet signed or ended."""
    if account := turn.person.current_account:
        return next(iter(await list_switches(turn.tx, account_id=account.id, under_way=True)), None)
    return None


def ask_to_withdraw(turn: Turn, switch: Switch) -> None:
    question = Text("supplier.chat.withdraw_sure", number=switch.number, supplier=switch.supplier)
    turn.ask(confirm_withdrawing, question, yes_or_no(), data={"number": switch.number})


@topic.step(passing=True)
async def take_wish(turn: Turn) -> None:
    if turn.choice == "return":
        ending = await plan_ending(turn.tx, account=turn.account, by="customer")
        question = Text("supplier.chat.return_sure", supplier=ending.supplier, starts=ending.returns_in.start)
        turn.ask(confirm_returning, question, yes_or_no())
    elif turn.choice == "withdraw" and (switch := await switch_under_way(turn)):
        ask_to_withdraw(turn, switch)
    else:
        turn.say(Text("holder.nothing_changed"))


@topic.step()
async def confirm_withdrawing(turn: Turn) -> None:
    if turn.choice == "yes":
        switch = await switch_by_number(turn.tx, turn.data["number"])
        turn.say((await give_up_switch(turn.tx, switch=switch, by="customer")).text)
    else:
        turn.say(Text("holder.nothing_changed"))


@topic.step()
async def confirm_returning(turn: Turn) -> None:
    if turn.choice == "yes":
        await request_return(turn.tx, account=turn.account, language=turn.language)
        ask_for_code(turn, take_code, Text("producer.chat.to_confirm"))
    else:
        turn.say(Text("holder.nothing_changed"))


@topic.step("number")
async def take_code(turn: Turn) -> None:
    if ending := await with_code(turn, lambda code: give_notice(turn.tx, account=turn.account, code=code)):
        turn.say(Text("supplier.chat.noticed", supplier=ending.supplier, starts=ending.returns_in.start))
