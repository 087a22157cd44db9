"""Drawing a draft with typst, from the package's own templates and fonts and nothing else."""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import fields, is_dataclass
from datetime import datetime
from functools import cache
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from core.documents.draft import Draft
from core.formats.json_values import plain
from core.rules.months import Month
from locales import Language, Text

if TYPE_CHECKING:
    import typst

DRAWN_AT_ONCE = 2
PICTURE_PPI = 180

# Its own threads, so that a rush for documents cannot hold up other blocking work.
_typesetters = ThreadPoolExecutor(DRAWN_AT_ONCE, thread_name_prefix="typesetter")


async def typeset(draft: Draft, *, language: Language, issuer: str, at: datetime) -> bytes:
    return await asyncio.get_running_loop().run_in_executor(_typesetters, _draw, draft, language, issuer, at)


def _draw(draft: Draft, language: Language, issuer: str, at: datetime) -> bytes:
    import typst

    def written(value: object) -> object:
        if isinstance(value, Text):
            return value.render(language)
        if is_dataclass(value) and not isinstance(value, Month):
            return {field.name: getattr(value, field.name) for field in fields(value)}
        return plain(value)

    frame = {
        "language": language,
        "issuer": issuer,
        "title": draft.title,
        "drawn": Text("document.drawn", at=at),
    }
    # Words reach a template only as JSON strings, which typst never reads as markup.
    data = json.dumps({**draft.data, "frame": frame}, default=written, ensure_ascii=False)
    sources = {**_templates(), **draft.pictures, "data.json": data.encode(errors="replace")}
    # Typst takes only text from memory, and photos are not text. The folder is all that it may read.
    with TemporaryDirectory(prefix="luys-") as folder:
        for name, content in sources.items():
            Path(folder, name).write_bytes(content)
        drawn = typst.compile(
            Path(folder, f"{draft.template}.typ"),
            root=Path(folder),
            font_paths=_fonts(),
            ignore_system_fonts=True,
            format=draft.format,
            ppi=PICTURE_PPI,
        )
    if not isinstance(drawn, bytes):
        raise RuntimeError(f"the picture {draft.template} came to more than one page")
    return drawn


@cache
def _templates() -> dict[str, bytes]:
    return {file.name: file.read_bytes() for file in files(__package__).joinpath("templates").iterdir()}


@cache
def _fonts() -> "typst.Fonts":
    import typst

    folder = str(files(__package__).joinpath("fonts"))
    return typst.Fonts(include_system_fonts=False, include_embedded_fonts=False, font_paths=[folder])
