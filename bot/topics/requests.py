"""Short guided requests: a question or two, a confirmation, and then a case of the request's own kind.

A topic declares a `Form` and calls `start_request`, or `offer_request` when its answer may be enough.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from bot.messages import Choice
from bot.registry import Topic, command_finder
from bot.topics.cards import CARDS_OFFERED, card_choices
from bot.topics.cases.finding import left_for_a_command
from bot.topics.cases.showing import case_button, excerpt, headlines
from bot.topics.linking import invite
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn, yes_or_no
from core.refusals import Refusal
from core.rules.case_kinds import CASE_KINDS
from core.services.cases.customer_acts import add_message
from core.services.cases.filing import file_case
from core.services.cases.notices import receipt
from core.services.cases.records import Case, list_cases
from core.services.cases.text_limits import LONGEST_FROM_A_CUSTOMER, checked_case_text
from core.services.messaging.learning import leave_message, record_hand_over
from core.services.photos.intake import ReceivedPhoto
from core.services.photos.store import PHOTOS_IN_A_MESSAGE
from locales import Text

topic = Topic()

_LONGEST_SHOWN, _LONGEST_SHOWN_BY_SMS = 600, 100


@dataclass(frozen=True)
class Question:
    """Worded as `request.ask.NAME`, and noted in the case as `request.noted.NAME`.

    Its choices are `request.choice.NAME.CHOICE`. The customer's own words always do instead.
    """

    name: str
    choices: Sequence[str] = ()
    optional: bool = False
    takes_questions: bool = False  # the answer may itself be a question, which is then not answered
    takes_photo: bool = False  # a photo alone answers it


@dataclass(frozen=True)
class Form:
    kind: str
    questions: Sequence[Question]
    without_card: bool = False  # someone in Telegram who has no card can leave it as a message for staff


@dataclass(frozen=True)
class _Draft:
    """A request between turns."""

    kind: str
    questions: Sequence[Question]  # those still to ask
    sentence: str  # what the customer first wrote
    answers: Sequence[str]
    photos: Sequence[ReceivedPhoto]

    @classmethod
    def restored(cls, data: dict[str, Any]) -> "_Draft":
        questions = [Question(**each) for each in data["questions"]]
        photos = [ReceivedPhoto.restored(each) for each in data["photos"]]
        return cls(data["kind"], questions, data["sentence"], data["answers"], photos)

    @property
    def text(self) -> str:
        return "\n".join(filter(None, [self.sentence, *self.answers]))


async def start_request(turn: Turn, form: Form, answer: Text | None = None) -> None:
    """Gives the topic's answer and asks the form's first question. `turn.text` opens the request."""
    if _can_request(turn, form, answer):
        if answer:
            turn.say(answer)
        await _begin(turn, _new_draft(turn, form), card_known=turn.card_named)


async def offer_request(turn: Turn, form: Form, answer: Text) -> None:
    """Gives the topic's answer, and asks whether to make the request."""
    if not _can_request(turn, form, answer):
        return
    if turn.person.current_account and (case := await _open_case(turn, form.kind)):
        answer = paragraphs(turn, answer, *await headlines(turn, [case]))
        if len(turn.person.accounts) == 1:
            turn.say(answer, case_button(case, Text("case.button.add"), "reply"))
            return
    data = vars(_new_draft(turn, form)) | {"card_known": turn.card_named}
    turn.say(answer)
    turn.ask(take_offer, Text(f"request.offer.{form.kind}"), yes_or_no(), data=data)


@topic.step(photos=True)
async def take_offer(turn: Turn) -> None:
    if turn.choice == "no":
        turn.say(Text("request.not_sent"))
    else:
        await _begin(turn, _with_message(turn), card_known=turn.data["card_known"])


@topic.step("words")
async def take_card(turn: Turn) -> None:
    card = turn.choice or turn.text.strip(" .։№#")
    if account := next((own for own in turn.person.accounts if own.card == card), None):
        turn.switch_to(account)
        await _begin(turn, _Draft.restored(turn.data), card_known=True)
    else:
        turn.ask_again(Text("people.not_your_card"))


@topic.step("free_text", photos=True)
async def take_answer(turn: Turn) -> None:
    if await left_for_a_command(turn):
        return
    draft = _with_photos(turn, _Draft.restored(turn.data))
    question, *rest = draft.questions
    if turn.choice == "skip":
        await _go_on(turn, replace(draft, questions=rest))
    elif not turn.choice and not turn.text:
        answered = question.takes_photo and turn.photos
        await _go_on(turn, replace(draft, questions=rest) if answered else draft, Text("request.photo_taken"))
    elif not turn.choice and question.choices and len(turn.text) == 1:
        turn.ask_again(Text("chat.choose_one"))
    else:
        answer = Text(f"request.choice.{question.name}.{turn.choice}") if turn.choice else turn.text
        noted = Text(f"request.noted.{question.name}", answer=answer).render(turn.language)
        await _go_on(turn, replace(draft, questions=rest, answers=[*draft.answers, noted]))


@topic.step("free_text", photos=True, takes_questions=True)
async def take_question(turn: Turn) -> None:
    await take_answer(turn)


@topic.step(photos=True)
async def take_confirmation(turn: Turn) -> None:
    if turn.choice == "no":
        turn.say(Text("request.not_sent"))
    elif turn.choice != "yes":
        await _go_on(turn, _with_message(turn))
    elif turn.person.current_account:
        await _file(turn, _Draft.restored(turn.data))
    else:
        await _leave_message(turn, _Draft.restored(turn.data))


def _can_request(turn: Turn, form: Form, answer: Text | None) -> bool:
    """Tells whether this person can make the request. If not, it gives the answer and the way on."""
    if turn.person.accounts or (form.without_card and not turn.sms):
        return True
    if turn.sms:
        turn.say(paragraphs(turn, answer, Text("request.unknown_number")))
    else:
        invite(turn, paragraphs(turn, answer, Text("request.link_first")))
    return False


def first_sentence(turn: Turn) -> str:
    """Returns what the customer wrote, unless that is only the polite words around a command."""
    says_something = command_finder().has_prose(turn.text) or any(map(str.isdigit, turn.text))
    return turn.text.strip() if says_something else ""


def _new_draft(turn: Turn, form: Form) -> _Draft:
    questions = [*form.questions, *([] if turn.person.accounts else [Question("sender")])]
    return _Draft(form.kind, questions, first_sentence(turn), (), turn.photos)


async def _begin(turn: Turn, draft: _Draft, *, card_known: bool) -> None:
    own = turn.person.accounts
    if len(own) > 1 and not card_known:
        many = len(own) > CARDS_OFFERED
        question = Text("people.which_of_many", count=len(own)) if many else Text("people.which_card")
        turn.ask(take_card, question, *card_choices(own, sms=turn.sms), data=vars(draft))
    elif own and (case := await _open_case(turn, draft.kind)):
        (why,) = await headlines(turn, [case])
        if draft.text or draft.photos:
            await _go_on(turn, replace(draft, questions=()), why)
        else:
            turn.say(why, case_button(case, Text("case.button.add"), "reply"))
    else:
        await _go_on(turn, draft)


async def _go_on(turn: Turn, draft: _Draft, why: Text | None = None) -> None:
    """Asks the next question, or for the confirmation."""
    checked_case_text(draft.text, field="text", longest=LONGEST_FROM_A_CUSTOMER, required=False)
    if not draft.questions:
        question = await _confirmation(turn, draft)
        turn.ask(take_confirmation, question, yes_or_no(), data=vars(draft), why=why)
        return
    asked = draft.questions[0]
    choices = [Choice(Text(f"request.choice.{asked.name}.{each}"), each) for each in asked.choices]
    choices += [Choice(Text("request.skip"), "skip")] if asked.optional else []
    step = take_question if asked.takes_questions else take_answer
    turn.ask(step, Text(f"request.ask.{asked.name}"), *choices, data=vars(draft), why=why)


async def _confirmation(turn: Turn, draft: _Draft) -> Text:
    longest = _LONGEST_SHOWN_BY_SMS if turn.sms else _LONGEST_SHOWN
    words = [excerpt(each, longest) for each in (draft.sentence, *draft.answers) if each]
    photos = Text("request.photos", count=len(draft.photos)) if draft.photos else None
    summary, kind = lines(*words, photos), Text(f"case.kind.{draft.kind}")
    if not (account := turn.person.current_account):
        return Text("request.confirm_message", kind=kind, summary=summary)
    if case := await _open_case(turn, draft.kind):
        return Text("request.confirm_addition", number=case.number, summary=summary)
    return Text("request.confirm", kind=kind, card=account.card, address=account.address, summary=summary)


async def _file(turn: Turn, draft: _Draft) -> None:
    turn.photos = tuple(draft.photos)
    photo_ids = await turn.keep_photos()
    if case := await _open_case(turn, draft.kind):
        await add_message(turn.tx, case=case, text=draft.text, photo_ids=photo_ids)
        told = Text("case.chat.added", number=case.number)
    else:
        text = draft.text or Text(f"case.kind.{draft.kind}").render(turn.language)
        case = await file_case(turn.tx, account=turn.account, kind=draft.kind, text=text, photo_ids=photo_ids)
        told = receipt(case)
    await record_hand_over(turn.tx, person_id=turn.person.id, text=draft.sentence)
    add, show = Text("case.button.add"), Text("case.button.open")
    turn.say(told, [case_button(case, add, "reply"), case_button(case, show, "status")])


async def _leave_message(turn: Turn, draft: _Draft) -> None:
    await leave_message(
        turn.tx,
        person_id=turn.person.id,
        language=turn.language,
        about=Text(f"case.kind.{draft.kind}"),
        sentence=draft.sentence,
        details="\n".join(draft.answers),
    )
    turn.say(Text("request.message_left"))


async def _open_case(turn: Turn, kind: str) -> Case | None:
    """Returns the open case on the card in hand that a new request of this kind would join."""
    if not CASE_KINDS[kind].one_at_a_time:
        return None
    cases = await list_cases(turn.tx, account_ids=[turn.account.id], only_open=True, limit=None)
    return next((case for case in cases if case.kind == kind), None)


def _with_photos(turn: Turn, draft: _Draft) -> _Draft:
    photos = [*draft.photos, *turn.photos]
    if len(photos) > PHOTOS_IN_A_MESSAGE:
        raise Refusal(Text("meter.too_many_photos", count=PHOTOS_IN_A_MESSAGE))
    return replace(draft, photos=photos)


def _with_message(turn: Turn) -> _Draft:
    """Returns the draft, with the photos and the caption that came in place of a choice."""
    draft = _with_photos(turn, _Draft.restored(turn.data))
    return replace(draft, answers=[*draft.answers, turn.text]) if turn.photos and turn.text else draft
