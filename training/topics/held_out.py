"""`python -m training.topics.held_out`: measures the shipped model on voices that it is never trained on."""

from bot.verdict import verdict_on
from training.topics.corpus import CORPUS_FOLDER, read_messages
from training.topics.measuring import report_line

HELD_OUT = CORPUS_FOLDER.with_name("held_out")


def measure_held_out() -> None:
    """Prints a line of figures for each voice, and one for them all."""
    voices = {
        file.stem: [(message, verdict_on(message.text)) for message in read_messages(file, file.stem)]
        for file in sorted(HELD_OUT.glob("*.tsv"))
    }
    for name, trials in voices.items():
        print(report_line(name, trials))
    print(report_line("all", [trial for trials in voices.values() for trial in trials]))


if __name__ == "__main__":
    measure_held_out()
