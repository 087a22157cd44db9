"""MINLOAD, ATTEND, MONITORING and DATAERROR: the written requests of §74, §76, §78 and §11."""

from bot.parsing.spelling import Words
from bot.registry import Topic
from bot.topics.cards import ask_which_card
from bot.topics.requests import Form, Question, offer_request, start_request
from bot.topics.wording import lines
from bot.turn import Turn
from core.rules.months import Month
from core.rules.tariffs import HOUSEHOLDS
from core.services.billing.calculation.card_loads import in_force
from core.services.billing.changes.minimum_loads import describe_load, list_minimum_loads
from core.services.card_records.joint_readings import list_joint_readings
from core.services.card_records.papers import access_since
from locales import Text

topic = Topic()

_LOAD = Form("minimum_load", [Question("load_and_hours")])
_ATTENDING = Form("joint_reading", [Question("time_to_attend")])
_ACCESS = Form("system_access", [Question("access_for", optional=True)])
_ERROR = Form("data_error", [Question("data_error")])


@topic.command("minload", free_text=True, words=Words("", "բեռնվածք", "", "миннагрузка"))
async def show_minimum_load(turn: Turn) -> None:
    if _has_a_business(turn, "minload", Text("duties.load.not_for_households")):
        entries = await list_minimum_loads(turn.tx, account_id=turn.account.id)
        if (entry := in_force(entries, Month.of(turn.tx.today))) and entry.load.zones:
            said = Text("duties.chat.load", card=turn.account.card, load=describe_load(entry.load))
        else:
            said = Text("duties.chat.no_load", card=turn.account.card)
        await offer_request(turn, _LOAD, said)


@topic.command("attend", free_text=True, words=Words("", "ներկայություն", "присутстви"))
async def ask_to_attend(turn: Turn) -> None:
    if _has_a_business(turn, "attend", Text("duties.joint.not_for_households")):
        agreed = await list_joint_readings(turn.tx, account_id=turn.account.id)
        coming = [each.at for each in agreed if not each.taken_back_at and each.at > turn.tx.now]
        next_one = Text("duties.joint.told", card=turn.account.card, at=min(coming)) if coming else None
        await offer_request(turn, _ATTENDING, next_one or Text("duties.chat.attend"))


@topic.command("monitoring", free_text=True, words=Words("", "մշտադիտարկում", "мониторинг"))
async def ask_for_access(turn: Turn) -> None:
    since = await access_since(turn.tx, account_id=turn.account.id, told_too=False)
    has_it = Text("duties.chat.has_access", card=turn.account.card, day=since) if since else None
    await offer_request(turn, _ACCESS, lines(Text("duties.chat.access"), has_it))


@topic.command("dataerror", free_text=True, words=Words("", "անճշտություն", "неточност", "неточность"))
async def report_error(turn: Turn) -> None:
    await start_request(turn, _ERROR, Text("duties.chat.data_error"))


def _has_a_business(turn: Turn, command: str, otherwise: Text) -> bool:
    """Makes the person's business the card in hand. If they have none or several, it answers instead."""
    own = [turn.account] if turn.card_named else turn.person.accounts
    businesses = [each for each in own if each.tariff_group not in HOUSEHOLDS]
    if len(businesses) == 1:
        turn.switch_to(businesses[0])
        turn.card_named = True
    elif businesses:
        ask_which_card(turn, command)
    else:
        turn.say(otherwise)
    return len(businesses) == 1
