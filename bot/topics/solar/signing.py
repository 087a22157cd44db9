"""SIGN: accepting an offer with a one-time code, or declining it."""

from bot.codes import with_code
from bot.parsing.spelling import Words
from bot.registry import Topic
from bot.topics.cases.showing import headlines
from bot.topics.connections.following import own_connections, show_connection
from bot.topics.linking import invite
from bot.topics.solar.applying import points_named
from bot.topics.solar.asking import ask_for_code, button, choice
from bot.topics.wording import paragraphs
from bot.turn import Turn, yes_or_no
from core.refusals import NotFound
from core.services.connections.applying import open_applications
from core.services.identity.codes import digits_of
from core.services.solar.bank_accounts import bank_account_of
from core.services.solar.offers import decline_offer
from core.services.solar.records import Application, application_by_number, list_applications
from core.services.solar.signing import request_signing, sign, signed_text
from locales import Text

topic = Topic()


@topic.command(
    "sign", needs_card=False, order=77, words=Words(exact="sign ստորագրել ստորագրում подписать подпись")
)
async def start_signing(turn: Turn) -> None:
    if await _shows_a_connection(turn):
        return
    if not turn.person.accounts:
        if waiting := await open_applications(turn.tx, person_id=turn.person.id):
            turn.say(
                paragraphs(turn, Text("connection.chat.nothing_to_sign"), *await headlines(turn, waiting))
            )
        else:
            invite(turn, Text("people.link_first"))
        return
    application = (await _meant(turn)).require("offered")
    turn.switch_to(next(own for own in turn.person.accounts if own.id == application.account_id))
    terms = Text(
        f"solar.chat.terms_{application.purpose}",
        number=application.number,
        card=application.case.card,
        kw=application.installed_kw,
    )
    turn.ask(
        choose_answer,
        paragraphs(turn, terms, points_named(application)),
        [choice("sign"), choice("decline")],
        data={"number": application.number},
        attachment=application.offer,
    )


async def _shows_a_connection(turn: Turn) -> bool:
    """Shows the connection contract that is named, or that is offered while no producer's contract is."""
    number, found = digits_of(turn.text), await own_connections(turn)
    meant = [each for each in found if (each.case.number == number if number else each.stage == "offered")]
    if meant and not number and turn.person.accounts:
        others = await list_applications(
            turn.tx, account_ids=[account.id for account in turn.person.accounts]
        )
        meant = [] if any(each.status == "offered" for each in others) else meant
    if meant:
        await show_connection(turn, meant[0])
    return bool(meant)


async def _meant(turn: Turn) -> Application:
    """Returns the application that the sender means.

    That is the one that is named; else one that awaits a signature, the current card's first; else the
    newest.
    """
    own = [account.id for account in turn.person.accounts]
    if number := digits_of(turn.text):
        return await application_by_number(turn.tx, number, account_ids=own)
    found = await list_applications(turn.tx, account_ids=[turn.account.id] if turn.card_named else own)
    if not found:
        raise NotFound(Text("solar.chat.nothing_to_sign"))
    return min(
        found, key=lambda each: (each.status != "offered", each.account_id != turn.person.current_account_id)
    )


async def _in_hand(turn: Turn) -> Application:
    return await application_by_number(turn.tx, turn.data["number"], account_ids=[turn.account.id])


@topic.step()
async def choose_answer(turn: Turn) -> None:
    application = await _in_hand(turn)
    if turn.choice == "sign":
        await request_signing(turn.tx, application=application, language=turn.language)
        ask_for_code(turn, take_code, Text("solar.chat.to_sign"), number=application.number)
    else:
        question = Text("solar.chat.decline_sure", number=application.number)
        turn.ask(confirm_declining, question, yes_or_no(), data=turn.data)


@topic.step("number")
async def take_code(turn: Turn) -> None:
    application = await _in_hand(turn)
    if signed := await with_code(turn, lambda code: sign(turn.tx, application=application, code=code)):
        if await bank_account_of(turn.tx, signed.account_id):
            turn.say(signed_text(signed), button(turn, "surplus"))
        else:
            turn.say(
                paragraphs(turn, signed_text(signed), Text("solar.chat.bank_hint")),
                button(turn, "payout bank"),
            )


@topic.step()
async def confirm_declining(turn: Turn) -> None:
    application = await _in_hand(turn)
    if turn.choice == "yes":
        await decline_offer(turn.tx, application=application)
        turn.say(Text("solar.told.declined", number=application.number))
    else:
        last_day = application.require("offered").last_day
        turn.say(
            Text("solar.chat.offered", number=application.number, last_day=last_day), button(turn, "sign")
        )
