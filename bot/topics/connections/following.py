"""How far a connection has got, and the customer's part in it: signing, being ready, and giving it up."""

from bot.codes import with_code
from bot.messages import Choice
from bot.registry import Topic
from bot.topics.cases.finding import own_case
from bot.topics.cases.showing import can_send_file, case_button
from bot.turn import Turn, yes_or_no
from core.services.connections import endings, offers
from core.services.connections.records import Connection, connection_of, connections_followed
from core.services.connections.wording import standing_of
from core.services.connections.works import report_ready
from locales import Text

topic = Topic()


async def own_connections(turn: Turn) -> list[Connection]:
    held = [account.id for account in turn.person.held]
    return await connections_followed(turn.tx, account_ids=held, person_id=turn.person.id)


async def standing_text(turn: Turn, connection: Connection) -> Text:
    lines = await standing_of(turn.tx, connection)
    return Text("connection.told.about", title=connection.case.title, lines=lines)


async def show_connection(turn: Turn, connection: Connection) -> None:
    """Says how it stands, and offers what the customer can do now."""
    case, text = connection.case, await standing_text(turn, connection)
    acts = {"offered": ["sign", "end"], "unready": ["ready", "end"]}.get(connection.stage, ["end"])
    others = [case_button(case, Text("case.button.add"), "reply")]
    if case.card and can_send_file(turn):
        others.append(case_button(case, Text("case.button.file"), "casefile"))
    if connection.stage in endings.UNDER_WAY:
        choices = [Choice(Text(f"connection.button.{act}"), act) for act in acts]
        leave = Choice(Text("case.button.nothing"), "no")
        turn.ask(take_act, text, *choices, *others, leave, data=_data(connection))
    else:
        turn.say(text, *others)


@topic.step(passing=True)
async def take_act(turn: Turn) -> None:
    connection = await _in_hand(turn)
    if turn.choice == "no":
        turn.say(Text("case.chat.left"))
    elif turn.choice == "ready":
        turn.say(await standing_text(turn, await report_ready(turn.tx, case=connection.case)))
    elif turn.choice == "end":
        await ask_to_give_up(turn, connection)
    elif connection.stage != "offered" or connection.offer_id != turn.data["offer"]:
        await show_connection(turn, connection)  # These are not the terms that they read.
    else:
        await _send_code(turn, connection, "sign")


async def ask_to_give_up(turn: Turn, connection: Connection) -> None:
    parts = [Text("connection.chat.end_sure", number=connection.require(*endings.UNDER_WAY).case.number)]
    if until := await endings.whole_refund_until(turn.tx, connection):
        key = "connection.now.refund_whole" if turn.tx.today <= until else "connection.now.refund_less"
        parts.insert(0, Text(key, amount=connection.paid))
    turn.ask(confirm_giving_up, Text("common.lines", lines=parts), yes_or_no(), data=_data(connection))


@topic.step()
async def confirm_giving_up(turn: Turn) -> None:
    if turn.choice == "yes":
        await _send_code(turn, await _in_hand(turn), "end")
    else:
        turn.say(Text("case.chat.left"))


@topic.step("number")
async def take_code(turn: Turn) -> None:
    connection, act = await _in_hand(turn), turn.data["act"]
    service = offers.sign_with_code if act == "sign" else endings.end_with_code
    if connection.offer_id != turn.data["offer"]:
        await show_connection(turn, connection)
    elif turn.choice == "again":
        await _send_code(turn, connection, act)
    elif done := await with_code(turn, lambda code: service(turn.tx, case=connection.case, code=code)):
        turn.say(await standing_text(turn, done))


async def _send_code(turn: Turn, connection: Connection, act: str) -> None:
    await offers.send_binding_code(turn.tx, connection=connection, act=act, language=turn.language)
    again = Choice(Text("people.send_again"), "again")
    turn.ask(take_code, Text(f"connection.chat.code.{act}"), again, data=_data(connection) | {"act": act})


def _data(connection: Connection) -> dict[str, object]:
    return {"number": connection.case.number, "offer": connection.offer_id}


async def _in_hand(turn: Turn) -> Connection:
    return await connection_of(turn.tx, await own_case(turn, turn.data["number"]))
