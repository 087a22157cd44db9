"""An explanation's parts, which chat, console, API and PDF each lay out in their own way."""

from collections.abc import Iterable
from dataclasses import dataclass

from locales import Text


@dataclass(frozen=True, slots=True)
class Section:
    kind: str
    title: Text
    lines: tuple[Text, ...]

    @property
    def text(self) -> Text:
        lines = [Text("why.point", line=line) for line in self.lines]
        return Text("why.section", title=self.title, lines=lines)


def as_message(opening: Text, sections: Iterable[Section]) -> Text:
    return Text("common.paragraphs", paragraphs=[opening, *(section.text for section in sections)])
