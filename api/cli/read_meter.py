"""`luys read-meter`."""

import codecs
import csv
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Annotated, Any

import typer

from api.cli._invocation import language, started, tell
from core.refusals import Refusal
from core.rules.metering import REGISTERS
from locales import Text

commands = typer.Typer()

Load = Callable[[str], bytes]

_HIGHEST = {"previous": 999_999_999, "decimals": 3}


@commands.command("read-meter")
def read_meter(
    context: typer.Context,
    photo: Annotated[str, typer.Argument(metavar="PHOTO", help="A JPEG, PNG, WebP or HEIC file, or -.")],
    previous: Annotated[str | None, typer.Option(metavar="N", help="The last reading, in kWh.")] = None,
    decimals: Annotated[str | None, typer.Option(metavar="N", help="Fraction digits on the display.")] = None,
) -> None:
    """Read a meter from its photo, offline and with no database.

    Prints {"file", "reading", "confident", "zone"}; the reading is whole kWh, or null, and the zone is
    day, night or null. With - for PHOTO it prints one such line for each JSON line {"file", "previous",
    "decimals"} on standard input, where the options are the defaults. A bad line also gets "error" and
    "field"; the rest are still answered, and the exit status is 1.

    Standard input may instead be the CSV of `luys export photos`. Each line then also says whether it is
    "right", and the counts follow on standard error. Its photos are read from wherever Luys keeps them:
    the photo folder, or the bucket that LUYS_S3_URL names.
    """
    started()  # Garbage may hold whole photos.
    defaults = {"previous": _whole("previous", previous), "decimals": _whole("decimals", decimals)}
    if photo != "-":
        _print(_answer({**defaults, "file": photo}, _from_disk))
        return
    lines = (line for line in sys.stdin.buffer if line.strip())
    first = next(lines, None)
    if first and first.removeprefix(codecs.BOM_UTF8).startswith(b"file,"):
        answers = _measured(chain([first], lines), defaults, partial(_from_store, context))
    else:
        answers = (
            _answer_line(line, defaults, _from_disk) for line in chain([first] if first else [], lines)
        )
    refused = 0
    for answer in answers:
        refused += "error" in answer
        _print(answer)
    if refused:
        tell(Text("rule.lines_refused", count=refused))
        raise typer.Exit(1)


def _measured(
    lines: Iterable[bytes], defaults: dict[str, int | None], load: Load
) -> Iterator[dict[str, Any]]:
    """Answers the rows of an export of photos, judges each by what was confirmed, and tells the counts."""
    judged = []
    for row in csv.DictReader(line.decode("utf-8-sig", "replace") for line in lines):
        given = {name: row[name] for name in ("file", "previous", "decimals") if row.get(name)}
        answer = _answer_line(json.dumps(given).encode(), defaults, load)
        # Where it is not known which register a photo shows, any of them is right.
        confirmed = [
            row[name] for name in (["reading"] if row.get("reading") else REGISTERS) if row.get(name)
        ]
        if confirmed and "error" not in answer:
            answer["right"] = str(answer["reading"]) in (each.partition(".")[0] for each in confirmed)
            judged.append((answer["right"], answer["confident"]))
        yield answer
    tell(
        Text(
            "reader.measured",
            photos=len(judged),
            right=sum(right for right, _ in judged),
            confident=sum(confident for _, confident in judged),
            wrong=judged.count((False, True)),
        )
    )


def _answer_line(line: bytes, defaults: dict[str, int | None], load: Load) -> dict[str, Any]:
    from core.services.calc.kinds import read_json

    request = {}
    try:
        if not isinstance(given := read_json(line), dict):
            raise Refusal(Text("rule.not_json"))
        request = given
        return _answer(defaults | request, load)
    except Refusal as refusal:
        file = request["file"] if isinstance(request.get("file"), str) else None
        error = refusal.text.render(language())
        return {
            "file": file,
            "reading": None,
            "confident": False,
            "zone": None,
            "error": error,
            "field": refusal.field,
        }


def _answer(request: dict[str, Any], load: Load) -> dict[str, Any]:
    from core.photos import reader
    from core.photos.intake import BadPhoto

    file = request.get("file")
    if not isinstance(file, str):
        raise Refusal(Text("reader.no_file"), field="file")
    previous, decimals = (_whole(name, request[name]) for name in ("previous", "decimals"))
    content = load(file)
    try:
        seen = reader.read_meter(content, previous=previous, decimals=decimals)
    except BadPhoto as bad:
        raise Refusal(Text(f"meter.photo.{bad.cause}", **bad.limits), field="file") from None
    return {"file": file, "reading": seen.reading, "confident": seen.confident, "zone": seen.zone}


def _from_disk(file: str) -> bytes:
    from core.photos.intake import MAX_PHOTO_BYTES

    try:
        with Path(file).open("rb") as opened:
            return opened.read(MAX_PHOTO_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise Refusal(Text("reader.cannot_open", file=file, cause=cause), field="file") from None


def _from_store(context: typer.Context, file: str) -> bytes:
    """Loads an exported photo. One that is not at its path is sought in the photo store, by its name."""
    import asyncio

    from core.storage.photo_files import FILE_NAME, load_photo_file

    named = FILE_NAME.fullmatch("/".join(Path(file).parts[-3:]))
    if not named or os.path.exists(file):
        return _from_disk(file)
    try:
        content = asyncio.run(load_photo_file(context.obj.settings(), named["digest"]))
    except OSError as error:  # Every later row would wait for the same failure.
        tell(Text("reader.cannot_open", file=file, cause=str(error).rstrip(".")))
        raise typer.Exit(1) from None
    return _from_disk(file) if content is None else content


def _whole(name: str, given: object) -> int | None:
    """Parses a whole number, given as a number or as text.

    A previous reading may have a fraction, which is dropped.
    """
    from decimal import Decimal

    if given is None:
        return None
    try:
        number = Decimal(str(given))
        if 0 <= number <= _HIGHEST[name] and (name == "previous" or number == int(number)):
            return int(number)
    except ArithmeticError:
        pass
    raise Refusal(Text(f"reader.bad_{name}", highest=_HIGHEST[name]), field=name)


def _print(answer: dict[str, Any]) -> None:
    print(json.dumps(answer), flush=True)
