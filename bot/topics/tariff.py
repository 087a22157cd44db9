"""TARIFF: the customer's prices and bands, where this month stands, and the night hours."""

from collections.abc import Sequence

from bot.registry import Topic
from bot.topics.information import ask_a_person, person_button, utility_text
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn
from core.rules.months import Month
from core.rules.suppliers import term_in
from core.rules.tariffs import BandTable
from core.services.billing.calculation.supply_terms import load_supply_terms
from core.services.billing.calculation.terms import load_terms
from core.services.explanations.bill import shown_bill
from core.services.policies.subjects.information import NIGHT_HOURS
from core.services.reports.forecast import forecast_month
from core.services.suppliers.register import supplier_by_id
from core.services.suppliers.terms import present_supplier
from core.storage.accounts import Account
from core.storage.columns import month_key
from locales import Text

topic = Topic()


@topic.command(
    "tariff", needs_card=False, menu=Text("answer.tariff.menu"), help=Text("answer.tariff.help"), order=43
)
@topic.answer("tariff", label=Text("answer.tariff.menu"), needs_card=False)
async def answer_tariff(turn: Turn) -> None:
    """Someone with no card gets the households' prices."""
    account, today = turn.person.current_account, turn.tx.today
    parts, universal = await _other_prices(turn, [account] if account else turn.person.accounts)
    groups = {own.tariff_group for own in universal} if turn.person.accounts else {"residential"}
    zones = account.zones if account else 2
    terms = await load_terms(turn.tx)
    for group in sorted(groups):
        if not (table := terms.book.in_force("energy", group, today)):
            parts.append(ask_a_person(turn, Text("answer.tariff.unset")))
            continue
        heading = Text("answer.tariff.heading", group=Text(f"step.group.{group}"))
        in_blocks = terms.marginal(month_key(Month.of(today)))
        bands = Text("answer.tariff.in_blocks" if in_blocks else "answer.tariff.whole_month")
        parts.append(lines(heading, *price_lines(table, zones), bands if len(table) > 1 else None))
        first_days = [day for *whose, day in terms.book.tables if whose == ["energy", group] and day > today]
        if first_days:
            coming = terms.book.tables["energy", group, min(first_days)]
            parts.append(lines(Text("answer.tariff.from", day=coming[0].starts), *price_lines(coming, zones)))
    if account:
        parts.append(await _where_it_stands(turn, account))
    night = await utility_text(turn, NIGHT_HOURS, "night_hours")
    if zones == 1:
        parts += [Text("answer.tariff.one_zone"), night]
    elif night or not (account and await present_supplier(turn.tx, account)):
        parts.append(night or ask_a_person(turn, Text("answer.tariff.night_unset")))
    turn.say(paragraphs(turn, *parts), [] if night else [person_button()])


async def _other_prices(turn: Turn, cards: Sequence[Account]) -> tuple[list[Text | None], list[Account]]:
    """Words the prices of the cards with another supplier or the price of §82, and returns the rest too."""
    tx, parts, rest = turn.tx, list[Text | None](), []
    supply_terms = await load_supply_terms(tx, [each.id for each in cards])
    for account in cards:
        term = term_in(supply_terms.get(account.id, ()), Month.of(tx.today))
        if term is None or term.pricing == "energy" or account.closed_on:
            rest.append(account)
            continue
        kind = "distribution" if term.supplier_id else "last_resort"
        if term.supplier_id:
            supplier = await supplier_by_id(tx, term.supplier_id)
            named = {"supplier": supplier.name, "contacts": supplier.contacts}
            parts.append(Text("supplier.chat.yours", card=account.card, **named))
        if table := (await load_terms(tx)).book.in_force(kind, account.tariff_group, tx.today):
            parts.append(lines(Text(f"supplier.chat.prices.{kind}"), *price_lines(table, account.zones)))
        else:
            parts.append(ask_a_person(turn, Text("answer.tariff.unset")))
    return parts, rest


def price_lines(table: BandTable, zones: int) -> list[Text]:
    """Words each band's prices. A one-zone meter is shown the day price alone."""
    written = []
    for below, band in zip((None, *table), table, strict=False):
        price = Text("answer.tariff.price", day=band.day)
        if zones == 2 and band.night is not None:
            price = Text("answer.tariff.prices", day=band.day, night=band.night)
        if below is None:
            lowest = Text("answer.tariff.lowest_band", up_to=band.up_to_kwh, price=price)
            written.append(lowest if band.up_to_kwh else price)
        elif band.up_to_kwh:
            written.append(
                Text("answer.tariff.band", over=below.up_to_kwh, up_to=band.up_to_kwh, price=price)
            )
        else:
            written.append(Text("answer.tariff.top_band", over=below.up_to_kwh, price=price))
    return written


async def _where_it_stands(turn: Turn, account: Account) -> Text | None:
    if forecast := await forecast_month(turn.tx, account=account):
        return forecast.text
    if not (bill := await shown_bill(turn.tx, account=account)) or not bill.has_kwh:
        return None
    last = Text("answer.tariff.last_bill", card=account.card, month=bill.month, kwh=bill.billed.total)
    return lines(last, None if bill.netted or turn.sms else Text("answer.tariff.send_reading"))
