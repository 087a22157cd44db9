"""The tap with which a customer rates an answered case."""

import re

from bot.parsing.spelling import Words
from bot.registry import Topic
from bot.turn import Turn
from core.refusals import Refusal
from core.services.cases.records import case_by_number
from core.services.casework.ratings import rate_case
from locales import Text

topic = Topic()

_NUMBER_AND_SCORE = re.compile(r"([0-9]{6,12})\s+([0-9])")


@topic.command("ratecase", needs_card=False, order=69, words=Words(exact="ratecase գնահատական"))
async def take_rating(turn: Turn) -> None:
    """Keeps the rating. Any open question, and the card in hand, stay as they were."""
    turn.asking = turn.interrupted
    if not (given := _NUMBER_AND_SCORE.fullmatch(turn.text.strip())):
        turn.say(Text("rating.how"))
        return
    held = [own.id for own in turn.person.held]
    try:
        case = await case_by_number(turn.tx, given[1], account_ids=held, person_id=turn.person.id)
        await rate_case(turn.tx, case=case, score=int(given[2]))
    except Refusal as refusal:
        turn.say(refusal.text)
    else:
        turn.say(Text("rating.thanks", score=given[2]))
