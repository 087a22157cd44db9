"""The shipped model understands plain messages, in any script."""

import json

import pytest

from bot.understanding import TOPICS, topics_in, understand
from bot.understanding.concepts import concepts_in
from bot.understanding.features import fingerprint
from bot.understanding.model import load_model
from bot.understanding.spelling import spelling
from bot.verdict import verdict_on
from tests.support.command import luys
from training.topics.corpus import Message
from training.topics.measuring import figures


def test_the_model_was_trained_on_these_features():
    assert load_model().fingerprint == fingerprint(), "retrain with: python -m training.topics"
    assert load_model().weights.shape[1] == len(TOPICS)


@pytest.mark.parametrize(
    "ways",
    [
        ("լույս չկա", "ԼՈՒՅՍ ՉԿԱ՞", "luys chka", "louys 4ka", "луйс чка"),
        ("հաշիվը", "hashivy", "ha6iv@", "hashiv8"),
        ("որտեղ", "vortegh", "vortex", "ortekh"),
        ("Երևան", "Երեւան", "Yerevan", "Ереван"),
    ],
)
def test_the_ways_of_writing_a_word_have_one_spelling(ways):
    assert len({spelling(way) for way in ways}) == 1


@pytest.mark.parametrize("word", ["տեղեկանքը", "deghegank", "справку", "certificate"])
def test_a_concept_is_found_in_each_language(word):
    assert (1, "paper") in concepts_in(spelling(f"xx {word}"))


@pytest.mark.parametrize(
    ("text", "topic"),
    [
        ("any update on my complaint?", "case_status"),
        ("բողոք չունեմ, շնորհակալություն", "smalltalk"),
        ("ինչու լույս չկա", "outage"),
        ("can I pay by card", "pay"),
        ("what's your phone number", "contacts"),
        ("how much did I use in August", "bill"),
        ("մինչև երբ պետք է վճարեմ", "bill"),
        ("inchqan em partq", "bill"),
        ("почему такой большой счёт", "why"),
        ("ջուր չկա", "other"),
    ],
)
def test_a_plain_message_is_answered_at_once(text, topic):
    seen = understand(text)
    assert (seen.topic, seen.confident, seen.danger) == (topic, True, False)
    assert topics_in(text) == (topic,)


@pytest.mark.parametrize(
    "text",
    ["there is a live wire down on the street", "հաշվիչից ծուխ է գալիս", "щиток искрит", "lary kaxvac a"],
)
def test_a_danger_is_seen(text):
    assert understand(text).danger


def test_a_danger_is_seen_in_the_middle_of_a_long_message():
    grumbling = "I paid last month's bill at the bank and I would like to know how much I owe now. " * 20
    assert not understand(grumbling * 2).danger
    assert understand(f"{grumbling}A wire fell from the pole and is sparking in the yard. {grumbling}").danger


@pytest.mark.parametrize(
    ("text", "topics"),
    [
        ("how much do I owe and where is your office?", ("bill", "contacts")),
        ("Ինչքա՞ն է պարտքս։ Ինչպե՞ս վճարեմ իդրամով", ("bill", "pay")),
        ("ինչքան է պարտքս ու երբ լույսը կտան", ("bill", "outage")),
        ("сколько я должен и когда дадут свет", ("bill", "outage")),
    ],
)
def test_two_questions_have_two_topics(text, topics):
    assert topics_in(text) == topics
    assert understand(text).confident


@pytest.mark.parametrize("text", ["", " ", "🙂", "电", "\ud800", "...", "ա" * 100_000], ids=range(7))
def test_a_message_with_no_words_asks_for_nothing(text):
    assert set(topics_in(text)) <= {"smalltalk", "other"}
    assert not understand(text).danger


@pytest.mark.parametrize(
    ("text", "topic"),
    [
        ("BILL 2026-04", "bill"),
        ("/history", "bill"),
        ("READ 12400", "reading"),
        ("12400 4560", "reading"),
        ("ԸՆԹԱՑՔ", "case_status"),
        ("CLAIM the night figure is too high", "claim"),
        ("CLAIM smoke is coming from the meter", "emergency"),
        ("STOP", "stop"),
    ],
)
def test_a_command_has_its_own_topic(text, topic):
    verdict = verdict_on(text)
    assert (verdict.topic, verdict.confident, verdict.choices[0]) == (topic, True, topic)
    assert len(set(verdict.choices)) == 3


def test_the_command_answers_every_line_and_names_a_bad_one():
    done = luys(
        "understand", stdin='{"text": "հաշվիչից ծուխ է գալիս"}\n{"text": 5}\nnot json\n{"text": "PDF"}\n'
    )
    smoke, number, garbage, pdf = map(json.loads, done.stdout.splitlines())
    assert list(smoke) == ["topic", "confident", "choices", "danger"]
    assert (smoke["topic"], smoke["confident"], smoke["danger"]) == ("emergency", True, True)
    assert number["field"] == "text"
    assert "JSON" in garbage["error"]
    assert pdf["topic"] == "bill"
    assert done.returncode == 1


def test_ordinary_messages_from_outside_the_corpus_meet_the_targets(shared):
    lines = map(json.loads, (shared / "messages.jsonl").read_text(encoding="utf-8").splitlines())
    got = figures(
        [(Message(tuple(line["topics"]), line["text"], ""), verdict_on(line["text"])) for line in lines]
    )
    assert got["first choice"] >= 0.8
    assert got["among three"] >= 0.92
    assert got["confident and right"] >= 0.65
    assert got["confidently wrong"] <= 0.03
    assert got["dangers seen"] >= 0.95
    assert got["false alarms"] <= 0.05


@pytest.mark.parametrize(
    ("calm", "danger"),
    [
        ("my bill is shocking", "the meter gave me a shock"),
        ("move the pole from my yard", "the pole in my yard is falling"),
        ("no danger, no smoke", "no flames but a lot of smoke from the panel"),
        ("уберите столб из моего двора", "столб упал во двор"),
        ("ծուխ չկա, վտանգ էլ չկա", "լույս չկա, ծուխ կա"),
    ],
)
def test_the_words_of_danger_have_everyday_senses(calm, danger):
    assert (understand(calm).danger, understand(danger).danger) == (False, True)
