"""Reading the labelled messages: the corpus, and exports from the console."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

from bot.understanding import TOPICS

CORPUS_FOLDER = Path(__file__).parent.parent / "corpus"
WRITERS_FILE = CORPUS_FOLDER / "writers.toml"


class CorpusError(ValueError):
    """A file that cannot be trained on."""


@dataclass(frozen=True, slots=True)
class Message:
    topics: tuple[str, ...]  # one, or two where it asks two things
    text: str
    writer: str  # a writer's messages resemble each other, so they are held out together


def read_corpus() -> list[Message]:
    """Reads every voice in the corpus. One that writers.toml does not list is a writer of its own."""
    writers = tomllib.loads(WRITERS_FILE.read_text(encoding="utf-8"))
    writer_of = {voice: writer for writer, voices in writers.items() for voice in voices}
    return [
        message
        for file in sorted(CORPUS_FOLDER.glob("*.tsv"))
        for message in read_messages(file, writer_of.get(file.stem, file.stem))
    ]


def read_messages(file: Path, writer: str) -> list[Message]:
    """Reads lines of `topic<TAB>text` or `topic,topic<TAB>text`, skipping blank ones and `#` comments."""
    try:
        lines = file.read_text(encoding="utf-8-sig").split("\n")
    except (OSError, UnicodeDecodeError) as error:
        raise CorpusError(f"{file}: cannot be read as UTF-8 text: {error}") from None
    messages = []
    for number, line in enumerate(lines, start=1):
        if not line.strip() or line.startswith("#"):
            continue
        label, _, text = line.partition("\t")
        if not text.strip():
            raise CorpusError(f"{file}, line {number}: expected a topic, a tab and the text")
        topics = tuple(topic.strip() for topic in label.split(","))
        if unknown := [topic for topic in topics if topic not in TOPICS]:
            raise CorpusError(f"{file}, line {number}: there is no topic {unknown[0]!r}")
        messages.append(Message(topics, text.strip(), writer))
    return messages
