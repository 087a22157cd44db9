"""APP: applying for a solar producer's status, and seeing how the application stands."""

from collections.abc import Sequence
from decimal import Decimal

from bot.parsing.vocabulary import COURTESIES
from bot.registry import Topic, command_finder
from bot.topics.cards import run_command
from bot.topics.solar.asking import button, choice, passed_over, with_own_marked
from bot.topics.solar.changes import act_named, offer_changes
from bot.topics.solar.parsing import parse_plants
from bot.topics.solar.payouts import ask_for_bank_account
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn, command_button
from core.rules.eligibility import takes_effect
from core.services.accounts.phone_changes import bank_account_waits_until
from core.services.solar.applying import NamedPoint, apply, check_applicant, describe_point
from core.services.solar.bank_accounts import bank_account_of
from core.services.solar.checks import checks_of, explain_obstacles, obstacles
from core.services.solar.groups import place_of
from core.services.solar.records import Application, live_application
from locales import Text

topic = Topic()


@topic.command(
    "app", free_text=True, menu=Text("solar.chat.app.menu"), help=Text("solar.chat.app.help"), order=56
)
async def start_applying(turn: Turn) -> None:
    written = parse_plants(turn.text)
    # In "solar surplus" the first word only names the subject.
    meant = command_finder().find(turn.text)
    if not written.clear and meant.command and meant.command not in ("app", "card", *COURTESIES):
        await run_command(turn, meant.command, meant.arguments)
        return
    own = {account.card: account for account in turn.person.accounts}
    if written.kw is None and written.points and (account := own.get(written.points[0].card)):
        turn.switch_to(account)
        written = parse_plants(turn.text.replace(account.card, " ", 1))
    if live := await live_application(turn.tx, account_id=turn.account.id):
        await show_application(turn, live)
    elif place := await place_of(turn.tx, account_id=turn.account.id, month=takes_effect(turn.tx.today)):
        await offer_changes(turn, place)
    elif act_named(turn.text):
        turn.account.require_open()
        turn.say(
            Text("producer.chat.nothing_to_end", card=turn.account.card, month=takes_effect(turn.tx.today))
        )
    elif written.clear and written.kw is not None:
        await _file(turn, written.kw, written.points, guided=False)
    else:
        await check_applicant(turn.tx, account=turn.account)
        question = Text("solar.chat.ask_kw", card=turn.account.card)
        turn.ask(take_kw, question, why=None if turn.sms else Text("solar.chat.about"))


@topic.step("number")
async def take_kw(turn: Turn) -> None:
    written = parse_plants(turn.text)
    if written.kw is None or not written.clear:
        turn.ask_again(Text("solar.chat.not_kw"))
    elif written.points:
        await _file(turn, written.kw, written.points, guided=True)
    else:
        await check_applicant(turn.tx, account=turn.account, installed_kw=written.kw)
        turn.ask(take_points, Text("solar.chat.ask_points"), choice("alone"), data={"kw": written.kw})


@topic.step("free_text")
async def take_points(turn: Turn) -> None:
    kw, written = Decimal(turn.data["kw"]), parse_plants(turn.text)
    if passed_over(turn):
        await _file(turn, kw, [], guided=True)
    elif written.points and written.clear and written.kw is None:
        await _file(turn, kw, written.points, guided=True)
    else:
        turn.ask_again(Text("solar.chat.not_cards"))


async def _file(turn: Turn, kw: Decimal, points: Sequence[NamedPoint], *, guided: bool) -> None:
    account = turn.account
    application = await apply(turn.tx, account=account, installed_kw=kw, points=with_own_marked(turn, points))
    receipt = Text(
        "solar.chat.filed",
        number=application.number,
        card=account.card,
        kw=kw,
        deadline=application.case.deadline,
    )
    filed = paragraphs(turn, receipt, points_named(application))
    must_wait = await bank_account_waits_until(turn.tx, account_id=account.id)
    if await bank_account_of(turn.tx, account.id) or not account.phone or must_wait:
        turn.say(filed, button(turn, "app"))
    elif guided:
        turn.say(filed)
        ask_for_bank_account(turn)
    else:
        turn.say(
            paragraphs(turn, filed, Text("solar.chat.bank_hint")),
            [button(turn, "payout bank"), button(turn, "group add")],
        )


def points_named(application: Application) -> Text | None:
    if not application.points:
        return None
    waiting = application.status == "open" and application.having("invited", "declined")
    return lines(*map(describe_point, application.points), Text("solar.chat.invited") if waiting else None)


async def show_application(turn: Turn, application: Application, done: Text | None = None) -> None:
    number = application.number
    if application.status == "offered":
        offered = Text("solar.chat.offered", number=number, last_day=application.last_day)
        turn.say(paragraphs(turn, offered, points_named(application)), button(turn, "sign"))
        return
    stands = Text(
        f"solar.chat.open_{application.purpose}",
        number=number,
        card=application.case.card,
        kw=application.installed_kw,
        deadline=application.case.deadline,
    )
    points = [button(turn, "group add"), *([button(turn, "group remove")] if application.points else [])]
    failed = obstacles(await checks_of(turn.tx, application))
    turn.say(
        paragraphs(
            turn, done, stands, points_named(application), explain_obstacles(failed) if failed else None
        ),
        [] if application.purpose == "capacity" else points,
        [
            command_button(Text("case.button.add"), f"reply {number}"),
            command_button(Text("case.button.withdraw"), f"withdraw {number}"),
        ],
    )
