"""Finding the concepts of concepts.txt in a message."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

from bot.understanding.spelling import devoiced, spelling

# Shorter stems would meet other words if their consonants could be swapped.
_SHORTEST_DEVOICED_STEM = 6


def concepts_in(spelt: str) -> Iterator[tuple[int, str]]:
    """Yields each concept in a spelling, after the number of its word."""
    stems, text, start = _stems(), f"{spelt} ", 0
    voiceless = devoiced(text)
    for at, word in enumerate(spelt.split()):
        for end in range(start + 1, len(text) + 1):
            is_long = end - start >= _SHORTEST_DEVOICED_STEM
            concepts = stems.get(voiceless[start:end] if is_long else text[start:end])
            if concepts:
                for concept in concepts:
                    yield at, concept
            elif is_long and concepts is None:
                break
        start += len(word) + 1


def lexicon_lines() -> list[str]:
    text = Path(__file__).with_name("concepts.txt").read_text(encoding="utf-8")
    return [line for line in text.splitlines() if line and not line.startswith("#")]


@cache
def _stems() -> dict[str, set[str]]:
    """Maps each stem to its concepts, and each beginning of a long one to none, so a search can stop."""
    stems: dict[str, set[str]] = {}
    for line in lexicon_lines():
        concepts, _, words = line.partition(":")
        for word in words.split():
            stem = spelling(word) + " " * word.endswith(".")
            stem = stem if len(stem) < _SHORTEST_DEVOICED_STEM else devoiced(stem)
            stems.setdefault(stem, set()).update(concepts.split())
            for end in range(_SHORTEST_DEVOICED_STEM, len(stem)):
                stems.setdefault(stem[:end], set())
    return stems
