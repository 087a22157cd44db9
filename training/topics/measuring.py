"""Measuring the classifier on writers whom it was not trained on."""

from collections.abc import Iterator, Sequence

from bot.understanding import Understanding, understand
from training.topics.corpus import Message
from training.topics.fitting import train

Trial = tuple[Message, Understanding]


def figures(trials: Sequence[Trial]) -> dict[str, float]:
    """Returns each measure as a share. Either topic of a message that asks two things is right."""
    right = [seen.topic in message.topics for message, seen in trials]
    sure = [seen.confident for _, seen in trials]
    outcomes = {
        "first choice": right,
        "among three": [not set(seen.choices).isdisjoint(message.topics) for message, seen in trials],
        "confident and right": [is_sure and is_right for is_sure, is_right in zip(sure, right, strict=True)],
        "confidently wrong": [
            is_sure and not is_right for is_sure, is_right in zip(sure, right, strict=True)
        ],
        "dangers seen": [seen.danger for message, seen in trials if "emergency" in message.topics],
        "false alarms": [seen.danger for message, seen in trials if "emergency" not in message.topics],
    }
    return {name: sum(each) / len(each) for name, each in outcomes.items() if each}


def cross_validate(messages: Sequence[Message]) -> Iterator[str]:
    """Holds out each writer in turn. Yields a line of figures for each, and one for them all."""
    everything: list[Trial] = []
    for writer in sorted({message.writer for message in messages}):
        model = train([message for message in messages if message.writer != writer])
        trials = [(each, understand(each.text, model)) for each in messages if each.writer == writer]
        everything += trials
        yield report_line(writer, trials)
    yield report_line("all", everything)


def report_line(name: str, trials: Sequence[Trial]) -> str:
    shares = ", ".join(f"{measure} {share:.1%}" for measure, share in figures(trials).items())
    return f"{name} ({len(trials)} messages): {shares}"
