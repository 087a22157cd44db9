"""MOVEIN: the acceptance, question by question, with its papers, a review and a code."""

from dataclasses import replace
from datetime import timedelta

from bot.codes import with_code
from bot.messages import Choice
from bot.parsing.application_answers import application_answer_in
from bot.parsing.spelling import Words
from bot.registry import Handler, Topic
from bot.topics.cases.showing import case_button
from bot.topics.information import utility_text
from bot.topics.wording import lines, paragraphs
from bot.turn import Row, Turn, in_pairs
from core.refusals import OverLimit
from core.rules.contracts import USES
from core.services.cases.notices import receipt
from core.services.contracts import applying
from core.services.contracts.applying import NUMBERS, OPTIONAL, Acceptance
from core.services.contracts.papers import FILES_OF_A_PAPER
from core.services.policies.subjects.information import MOVE
from locales import Text

topic = Topic()

_CHOICES = {"use": USES, "right": ("title", "occupancy")}
_LAST_CHARACTERS_SHOWN = 2
# People go and look for their papers.
_TIME_TO_ANSWER = timedelta(days=2)


@topic.command(
    "movein",
    needs_card=False,
    help=Text("movein.help"),
    order=58,
    words=Words(exact="movein բնակվել բնակեցում заселение заселиться"),
)
async def start_applying(turn: Turn) -> None:
    if turn.sms:
        turn.say(Text("movein.by_sms"))
        return
    await applying.check_may_apply(turn.tx, person_id=turn.person.id)
    if returned := await applying.returned_acceptance(turn.tx, person_id=turn.person.id):
        case, acceptance = returned
        _go_on(turn, acceptance, Text("movein.again", number=case.number, grounds=case.answer))
    else:
        turn.say(paragraphs(turn, Text("movein.about"), await utility_text(turn, MOVE, "papers")))
        _go_on(turn, Acceptance())


@topic.step("free_text", takes_questions=True, confidential=True, choice_in=application_answer_in)
async def take_answer(turn: Turn) -> None:
    acceptance, name = Acceptance.restored(turn.data), turn.data["name"]
    if turn.choice == "back":
        _ask(turn, acceptance, acceptance.questions[acceptance.questions.index(name) - 1])
    elif turn.papers:
        turn.ask_again(Text("movein.no_file_now"))
    elif turn.choice:
        _answered(turn, acceptance, name, "" if turn.choice == "skip" else turn.choice)
    elif name in _CHOICES:
        turn.ask_again(Text("chat.choose_one"))
    elif "?" in turn.text or "՞" in turn.text:
        turn.ask_again(Text("movein.answer_first"))
    else:
        _answered(turn, acceptance, name, applying.checked_answer(name, turn.text))


@topic.step("free_text", takes_questions=True, confidential=True)
async def take_files(turn: Turn) -> None:
    acceptance, name = Acceptance.restored(turn.data), turn.data["name"]
    if turn.choice == "back":
        _ask(turn, acceptance, acceptance.questions[acceptance.questions.index(name) - 1])
    elif turn.choice == "done":
        _go_on(turn, acceptance)
    elif turn.choice == "anew" or turn.papers:
        files = [*dict.fromkeys([*acceptance.files.get(name, ()), *turn.papers])] if turn.papers else []
        if len(files) > FILES_OF_A_PAPER:
            raise OverLimit(Text("movein.too_many_files", count=FILES_OF_A_PAPER))
        _ask(turn, replace(acceptance, files={**acceptance.files, name: files}), name)
    else:
        turn.ask_again(Text("movein.file_needed"))


@topic.step("free_text", takes_questions=True, confidential=True)
async def take_review(turn: Turn) -> None:
    acceptance = Acceptance.restored(turn.data)
    if turn.choice == "yes":
        await _send_code(turn, acceptance)
    elif turn.choice == "correct":
        choices = [Choice(Text(f"movein.name.{name}"), name) for name in acceptance.questions]
        _put(turn, take_review, acceptance, Text("movein.which_answer"), *in_pairs(choices))
    elif turn.choice == "anew":
        _go_on(turn, Acceptance())
    elif turn.choice in acceptance.questions:
        _ask(turn, acceptance, turn.choice)
    else:
        turn.ask_again(Text("chat.choose_one"))


@topic.step("free_text", takes_questions=True, confidential=True)
async def take_code(turn: Turn) -> None:
    acceptance = Acceptance.restored(turn.data)
    if turn.choice == "again":
        await _send_code(turn, acceptance)
    elif turn.choice == "phone":
        _ask(turn, acceptance, "phone")
    elif case := await with_code(
        turn,
        lambda code: applying.submit_application(
            turn.tx, person_id=turn.person.id, acceptance=acceptance, code=code, language=turn.language
        ),
    ):
        turn.person = replace(turn.person, language=turn.language)  # Notices have no card to take it from.
        turn.say(receipt(case), case_button(case, Text("case.button.open"), "status"))


async def _send_code(turn: Turn, acceptance: Acceptance) -> None:
    await applying.request_code(
        turn.tx, person_id=turn.person.id, acceptance=acceptance, language=turn.language
    )
    choices = [Choice(Text("people.send_again"), "again"), Choice(Text("movein.button.other_phone"), "phone")]
    _put(turn, take_code, acceptance, Text("movein.ask_code", phone=acceptance.answers["phone"]), choices)


def _answered(turn: Turn, acceptance: Acceptance, name: str, answer: str) -> None:
    _go_on(turn, replace(acceptance, answers={**acceptance.answers, name: answer}))


def _go_on(turn: Turn, acceptance: Acceptance, why: Text | None = None) -> None:
    """Asks the first question that has no answer, or else shows the whole application."""
    if why:
        turn.say(why)
    if acceptance.missing:
        _ask(turn, acceptance, acceptance.missing[0])
        return
    summary = lines(*(_summary_line(acceptance, name) for name in acceptance.questions))
    send, correct = (
        Choice(Text("movein.button.send"), "yes"),
        Choice(Text("movein.button.correct"), "correct"),
    )
    anew = Choice(Text("movein.button.start_over"), "anew")
    _put(turn, take_review, acceptance, Text("movein.review", summary=summary), send, [correct, anew])


def _ask(turn: Turn, acceptance: Acceptance, name: str) -> None:
    back = [Choice(Text("movein.button.back"), "back")] if acceptance.questions.index(name) else []
    question = Text(f"movein.ask.{name}")
    if name not in acceptance.papers:
        choices = [Choice(Text(f"movein.{name}.{each}"), each) for each in _CHOICES.get(name, ())]
        choices += [Choice(Text("request.skip"), "skip")] if name in OPTIONAL else []
        _put(turn, take_answer, acceptance, question, *choices, back, name=name)
    elif files := acceptance.files.get(name):
        question = Text("movein.files_so_far", paper=Text(f"movein.name.{name}"), count=len(files))
        choices = [Choice(Text("movein.button.done"), "done"), Choice(Text("movein.button.anew"), "anew")]
        _put(turn, take_files, acceptance, question, choices, back, name=name)
    else:
        _put(turn, take_files, acceptance, question, back, name=name)


def _put(
    turn: Turn, step: Handler, acceptance: Acceptance, question: Text, *rows: Row, name: str = ""
) -> None:
    data = {"answers": dict(acceptance.answers), "files": dict(acceptance.files), "name": name}
    turn.ask(step, question, *rows, data=data)
    if turn.asking:
        turn.asking = replace(turn.asking, expires_at=turn.tx.now + _TIME_TO_ANSWER, kind="question")


def _summary_line(acceptance: Acceptance, name: str) -> Text:
    """Words one answer. Numbers are masked, since staff can read what Luys sends."""
    typed = acceptance.answers.get(name, "")
    answer: str | Text = typed or "—"
    if name in acceptance.papers:
        answer = Text("movein.files", count=len(acceptance.files[name]))
    elif name in _CHOICES:
        answer = Text(f"movein.{name}.{typed}")
    elif name in NUMBERS and typed:
        answer = typed[-_LAST_CHARACTERS_SHOWN:].rjust(len(typed), "•")
    return Text("movein.answer", name=Text(f"movein.name.{name}"), answer=answer)
