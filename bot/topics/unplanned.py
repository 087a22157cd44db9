"""A sentence whose topic is in doubt: the likeliest topics and a person are offered."""

from collections.abc import Sequence

from bot.hearing import IDLE_TOPICS
from bot.messages import Choice
from bot.registry import Topic, all_topics, command_finder
from bot.topics.cards import run_answer, run_command
from bot.topics.cases.belonging import add_to_case, cases_to_add_to
from bot.turn import Turn, command_button
from core.services.messaging.learning import Outcome, record_hand_over, record_pick, record_sentence
from core.services.photos.intake import ReceivedPhoto
from locales import Text

topic = Topic()

_TOPICS_OFFERED = 3
# The classifier has no topic for these, so the word itself is the best clue.
_COMMANDS_OFFERED = ("pdf", "chart", "history", "penalty", "surplus", "cards", "language")


async def note_sentence(
    turn: Turn, text: str, outcome: Outcome, name: str | None = None, choices: Sequence[str] = ()
) -> int:
    """Records what became of a sentence, for staff and for retraining."""
    account = turn.person.current_account
    return await record_sentence(
        turn.tx,
        person_id=turn.person.id,
        account_id=account.id if account else None,
        language=turn.language,
        text=text,
        outcome=outcome,
        topic=name,
        choices=choices,
    )


async def offer_topics(turn: Turn, text: str, likeliest: Sequence[str]) -> None:
    known = all_topics()
    said = command_finder().commands_in(text)
    names = [name for name in likeliest if name not in (*IDLE_TOPICS, "human")]
    labels = {name: known.commands[name].menu for name in _COMMANDS_OFFERED if name in said}
    choices = [
        *[command_button(label, name) for name, label in labels.items() if label][:1],
        *(Choice(known.answers[name].label, name) for name in names),
    ][:_TOPICS_OFFERED]
    sentence_id = await note_sentence(turn, text, "offered" if choices else "not_understood", None, likeliest)
    turn.ask(
        take_topic,
        Text("talk.which_topic" if choices else "talk.no_topic"),
        *choices,
        *await cases_to_add_to(turn, limit=1),
        Choice(Text("talk.a_person"), "human"),
        data={"text": text, "sentence_id": sentence_id, "photos": turn.photos, "card_named": turn.card_named},
    )


def offer_second_topic(turn: Turn, text: str, name: str) -> None:
    """Offers what the other half of an answered sentence likely asks."""
    turn.ask(
        take_topic,
        Text("confirm.second_topic"),
        Choice(all_topics().answers[name].label, name),
        data={"text": text, "sentence_id": None, "photos": turn.photos, "card_named": turn.card_named},
    )


@topic.step(passing=True)
async def take_topic(turn: Turn) -> None:
    """Picking a topic confirms the topic alone. Its answer still asks before it changes anything."""
    text, picked = turn.data["text"], turn.choice or ""
    turn.photos = tuple(map(ReceivedPhoto.restored, turn.data["photos"]))
    turn.card_named = turn.data["card_named"]
    if picked.isdigit():
        await record_hand_over(turn.tx, person_id=turn.person.id, text=text)
        await add_to_case(turn, picked, text)
        return
    if picked != "human" and turn.data["sentence_id"]:
        await record_pick(turn.tx, sentence_id=turn.data["sentence_id"], topic=picked)
    await run_answer(turn, picked, text)


@topic.step(passing=True)
async def pass_to_staff(turn: Turn) -> None:
    """Takes the answer to a question that the previous release may have left open."""
    if turn.choice == "yes":
        await run_command(turn, "ask", turn.data["text"])
    else:
        await run_command(turn, "menu")
