"""JOIN: answering an invitation to a group."""

from decimal import Decimal

from bot.codes import with_code
from bot.messages import Choice
from bot.parsing.spelling import Words
from bot.registry import Topic
from bot.topics.cards import CARDS_OFFERED
from bot.topics.linking import invite
from bot.topics.solar.asking import ask_for_code, choice
from bot.topics.solar.parsing import parse_plants
from bot.topics.wording import paragraphs
from bot.turn import Turn, command_button
from core.refusals import NotFound
from core.services.identity.codes import digits_of
from core.services.solar.consents import (
    Invitation,
    consent,
    decline_invitation,
    list_invitations,
    request_consent,
)
from locales import Text

topic = Topic()


@topic.command("join", needs_card=False, order=78, words=Words(exact="join միանալ միանում вступить"))
async def start_joining(turn: Turn) -> None:
    if not turn.person.accounts:
        invite(turn, Text("people.link_first"))
        return
    found = await list_invitations(
        turn.tx, accounts=[turn.account] if turn.card_named else turn.person.accounts
    )
    found = [each for each in found if digits_of(turn.text) in ("", each.application.number)]
    if not found:
        raise NotFound(Text("solar.chat.no_invitation"))
    if len(found) == 1:
        _put(turn, found[0])
    else:
        choices = [_naming(each) for each in found[:CARDS_OFFERED]]
        turn.ask(choose_invitation, Text("solar.chat.which_invitation"), *choices)


def _naming(invitation: Invitation) -> Choice:
    card, application = invitation.account.card, invitation.application
    label = Text("solar.chat.invitation", founder=application.case.customer, card=card)
    return command_button(label, f"{card} join {application.number}")


@topic.step()
async def choose_invitation(turn: Turn) -> None:
    """Repeats the question of which invitation is meant.

    Every choice is a command, so only its question ever comes back here.
    """
    turn.ask_again()


def _put(turn: Turn, invitation: Invitation) -> None:
    turn.switch_to(invitation.account)
    case, kw = invitation.application.case, invitation.installed_kw
    facts = {"founder": case.customer, "founder_card": case.card, "card": invitation.account.card}
    if invitation.point.state == "joining":
        question = Text("solar.chat.consented_already", **facts)
        choices = [choice("take_back"), Choice(Text("solar.choice.keep"), "no")]
    else:
        question = paragraphs(
            turn,
            Text("solar.chat.join_terms", **facts),
            Text("solar.chat.join_plant", kw=kw) if kw else None,
            Text("solar.chat.join_ends_own") if invitation.ends_own else None,
        )
        choices = [choice("consent"), choice("other_kw" if kw else "plant"), choice("refuse")]
    turn.ask(choose_answer, question, *choices, data={"number": case.number})


@topic.step()
async def choose_answer(turn: Turn) -> None:
    if turn.choice == "consent":
        await _send_code(turn, None)
    elif turn.choice in ("plant", "other_kw"):
        turn.ask(take_kw, Text("solar.chat.ask_kw", card=turn.account.card), data=turn.data)
    elif turn.choice == "no":
        turn.say(Text("solar.chat.consent_stands"))
    else:
        await decline_invitation(turn.tx, account=turn.account, number=turn.data["number"])
        turn.say(Text("solar.chat.refused" if turn.choice == "refuse" else "solar.chat.taken_back"))


@topic.step("number")
async def take_kw(turn: Turn) -> None:
    written = parse_plants(turn.text)
    if written.kw is None or written.points or not written.clear:
        turn.ask_again(Text("solar.chat.not_kw"))
    else:
        await _send_code(turn, written.kw)


async def _send_code(turn: Turn, kw: Decimal | None) -> None:
    number = turn.data["number"]
    await request_consent(
        turn.tx, account=turn.account, number=number, installed_kw=kw, language=turn.language
    )
    ask_for_code(turn, take_code, Text("solar.chat.to_consent"), number=number, kw=kw)


@topic.step("number")
async def take_code(turn: Turn) -> None:
    number, kw = turn.data["number"], turn.data["kw"] and Decimal(turn.data["kw"])
    given = await with_code(
        turn, lambda code: consent(turn.tx, account=turn.account, number=number, code=code, installed_kw=kw)
    )
    if given:
        turn.say(given.text)
