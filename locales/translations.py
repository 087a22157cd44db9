"""Writes the English above each message of the Armenian catalogues, as comments for a translator.

Run it with `make translations` or `python -m locales.translations`. It changes no other line.
"""

from io import StringIO
from pathlib import Path

from babel.messages.catalog import Message
from babel.messages.pofile import escape, read_po

FOLDER = Path(__file__).parent
_MARK = "#. English"


def with_english(armenian: str, english: str) -> str:
    """Returns the text of an Armenian catalogue with its English comments brought up to date."""
    originals = read_po(StringIO(english), abort_invalid=True)
    lines = [line for line in armenian.split("\n") if not line.startswith(_MARK)]
    messages = [message for message in read_po(StringIO("\n".join(lines)), abort_invalid=True) if message.id]
    # From the end, so that an insertion moves no line that is still to be found.
    for message in sorted(messages, key=lambda message: message.lineno or 0, reverse=True):
        original = originals.get(message.id, message.context)
        if original is not None:
            start = _first_line(message, lines)
            lines[start:start] = _comments(original)
    return "\n".join(lines)


def stale_catalogues(folder: Path = FOLDER) -> dict[Path, str]:
    """Returns each Armenian catalogue whose comments are out of date, with the text that it should have."""
    stale = {}
    for path in sorted((folder / "hy").glob("*.po")):
        english = folder / "en" / path.name
        if english.exists():
            text = path.read_text("utf-8")
            if (fresh := with_english(text, english.read_text("utf-8"))) != text:
                stale[path] = fresh
    return stale


def _first_line(message: Message, lines: list[str]) -> int:
    """Returns the index at which gettext expects a generated comment: above the flags and the context."""
    index = (message.lineno or 1) - 1
    while message.context is not None and not lines[index].startswith("msgctxt"):
        index -= 1
    while index and lines[index - 1].startswith(("#,", "#:", "#|")):
        index -= 1
    return index


def _comments(original: Message) -> list[str]:
    if isinstance(original.string, list | tuple):
        forms = zip((" (one)", " (many)"), original.string, strict=True)
        return [f"{_MARK}{number}: {escape(form)}" for number, form in forms]
    return [f"{_MARK}: {escape(original.string or '')}"]


def main() -> None:
    for path, text in stale_catalogues().items():
        path.write_text(text, "utf-8", newline="\n")
        print(f"Updated {path.relative_to(FOLDER.parent)}")


if __name__ == "__main__":
    main()
