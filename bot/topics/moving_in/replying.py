"""What an applicant adds to an application that staff have: words, or more files of its papers."""

from collections.abc import Sequence

from bot.messages import Choice
from bot.registry import Topic, command_finder
from bot.topics.cases.finding import case_label, own_case
from bot.topics.cases.showing import case_button
from bot.turn import Turn
from core.services.cases.records import Case, require_open
from core.services.contracts.applications import applications_of, move_in_of
from core.services.contracts.applying import add_paper, add_reply
from core.services.contracts.papers import PaperFile
from locales import Text

topic = Topic()


async def reply_to_application(turn: Turn, case: Case) -> None:
    """Adds the message's words, and asks which paper its files are. With neither, it asks for them."""
    files = [*turn.papers, *(PaperFile(photo.digest) for photo in turn.photos)]
    turn.photos = ()  # They are no evidence for a card.
    if turn.text:
        await add_reply(turn.tx, case=case, text=turn.text)
    if files:
        await _ask_which_paper(turn, case, files)
    elif turn.text:
        _say_added(turn, case)
    else:
        turn.ask(take_reply, Text("movein.write", title=case.title), data={"number": case.number})


async def offer_papers(turn: Turn, *, caption: str) -> None:
    """Takes files that an applicant sent unasked. No file is added until they say which paper it is."""
    waiting = await applications_of(turn.tx, person_id=turn.person.id)
    waiting = [case for case in waiting if case.awaiting_customer] or waiting
    if len(waiting) == 1:
        request = command_finder().find(caption)
        words = request.arguments if request.command == "reply" else caption
        turn.text = words.removeprefix(waiting[0].number).strip()
        await reply_to_application(turn, waiting[0])
    elif waiting:
        choices = [Choice(case_label(case), case.number) for case in waiting]
        turn.ask(take_application, Text("case.chat.which_case"), *choices, data={"files": turn.papers})
    else:
        turn.say(Text("chat.lapsed"))


@topic.step("free_text", takes_questions=True, confidential=True)
async def take_reply(turn: Turn) -> None:
    await reply_to_application(turn, await own_case(turn, turn.data["number"]))


@topic.step("words", confidential=True)
async def take_application(turn: Turn) -> None:
    if turn.choice:
        await _ask_which_paper(turn, await own_case(turn, turn.choice), _held_files(turn))
    else:
        turn.ask_again(Text("chat.choose_one"))


@topic.step("words", confidential=True)
async def take_paper_kind(turn: Turn) -> None:
    case = await own_case(turn, turn.data["number"])
    if turn.papers:
        await _ask_which_paper(turn, case, [*dict.fromkeys([*_held_files(turn), *turn.papers])])
    elif turn.choice == "no":
        turn.say(Text("movein.paper_not_asked"))
    elif turn.choice:
        _say_added(turn, await add_paper(turn.tx, case=case, kind=turn.choice, files=_held_files(turn)))
    else:
        turn.ask_again(Text("chat.choose_one"))


def _held_files(turn: Turn) -> list[PaperFile]:
    return [PaperFile(**each) for each in turn.data["files"]]


async def _ask_which_paper(turn: Turn, case: Case, files: Sequence[PaperFile]) -> None:
    kinds = (await move_in_of(turn.tx, require_open(case))).allowed_papers
    turn.ask(
        take_paper_kind,
        Text("movein.which_paper", number=case.number),
        *(Choice(Text(f"movein.name.{kind}"), kind) for kind in kinds),
        Choice(Text("movein.button.none_of_these"), "no"),
        data={"number": case.number, "files": files},
    )


def _say_added(turn: Turn, case: Case) -> None:
    turn.say(
        Text("case.chat.added", number=case.number), case_button(case, Text("case.button.open"), "status")
    )
