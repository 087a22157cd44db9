"""What a document is to say, ready to be drawn."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from locales import Text


@dataclass(frozen=True, slots=True)
class Draft:
    """A document that is ready to be typeset.

    `data` reaches `templates/<template>.typ` as JSON, each `Text` in the reader's language.
    """

    template: str
    name: str  # of the file, without its ending
    title: Text
    data: Mapping[str, object]
    format: Literal["pdf", "png"] = "pdf"
    pictures: Mapping[str, bytes] = field(default_factory=dict)  # by the name that the template opens
