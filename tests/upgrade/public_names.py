"""The names that operators, other systems and customers rely on, as this checkout has them.

Run as a script in a release's checkout, it prints that release's promises. README.md says how.
"""

import asyncio
import csv
import json
import re
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import get_args

from aiohttp import web
from aiohttp.test_utils import TestClient, TestServer
from prometheus_client import Counter
from typer.main import get_command
from typer.testing import CliRunner

from api.cli import app
from api.monitoring import add_monitoring
from bot.parsing.vocabulary import ANSWER_WORDS, COMMAND_WORDS
from bot.registry import all_topics, command_finder
from bot.workers import counters
from core.clock import Clock
from core.imports.importing import KINDS
from core.runtime import open_runtime
from core.settings import Settings
from tests.photos.meters import meter_photo
from tests.support.rest import serving_api

# Marks an input that must be given. A later release may drop the mark, but not add it.
NEEDED = "needs "
CALC_SAMPLES = Path(__file__).with_name("released") / "calc_samples.json"


def commands(command=None, name="luys"):
    """Each command's flags with their choices, and the places of its arguments."""
    command = command or get_command(app)
    names, arguments = set(), 0
    for parameter in command.params:
        spellings = [*parameter.opts, *parameter.secondary_opts]
        if parameter.param_type_name == "argument":
            arguments += 1
            spellings = [f"argument {arguments}"]
        choices = [each for each in get_args(parameter.type_descriptor.annotation) if isinstance(each, str)]
        names |= {*spellings, *(f"{spellings[0]}={each}" for each in choices)}
        names |= {NEEDED + spellings[0]} if parameter.required else set()
    found = {name: names}
    for word, subcommand in getattr(command, "commands", {}).items():
        found |= commands(subcommand, f"{name} {word}")
    return found


def printed_json():
    """The fields that `calc` and `read-meter` print, for good lines and for a bad one."""

    def fields(arguments, lines):
        given = "".join(f"{json.dumps(line)}\n" for line in [*lines, "a bad line"])
        printed = CliRunner().invoke(app, arguments, input=given).stdout.splitlines()
        return {field for line in printed for field in _json_fields(json.loads(line))}

    samples = json.loads(CALC_SAMPLES.read_text(encoding="utf-8"))
    found = {f"calc {kind}": fields(["calc", kind], lines) for kind, lines in samples.items()}
    with TemporaryDirectory() as folder:
        (photo := Path(folder, "meter.jpg")).write_bytes(meter_photo(1234))
        found["read-meter"] = fields(
            ["read-meter", "-"], [{"file": str(photo), "previous": 1200, "decimals": 0}]
        )
    return found


def _json_fields(value, path=""):
    if isinstance(value, dict):
        for name, inner in value.items():
            if path == "steps[].":  # What a step holds differs from rule to rule.
                yield path + name
            else:
                yield from _json_fields(inner, f"{path}{name}.")
    elif isinstance(value, list):
        for inner in value:
            yield from _json_fields(inner, f"{path[:-1]}[].")
    else:
        yield path[:-1]
        if value is not None:
            yield f"{path[:-1]}:{type(value).__name__}"


def operations(document):
    """By operation id: its route, parameters, statuses, and the fields that it takes and gives."""
    schemas = document["components"]["schemas"]

    def fields(schema, path, given, within=()):
        if reference := schema.get("$ref"):
            if reference not in within:
                yield from fields(schemas[reference.rpartition("/")[2]], path, given, (*within, reference))
            return
        for choice in (*schema.get("anyOf", ()), *schema.get("oneOf", ()), *schema.get("allOf", ())):
            yield from fields(choice, path, given, within)
        if (kind := schema.get("type")) not in (None, "null", "object", "array"):
            yield f"{path}:{kind}"
        elif not schema.keys() & {"anyOf", "oneOf", "allOf"} and kind != "null":
            yield path
        if given:
            yield from (f"{path}={value}" for value in schema.get("enum", ()))
            yield from (f"{NEEDED}{path}.{name}" for name in schema.get("required", ()))
        for name, inner in schema.get("properties", {}).items():
            yield from fields(inner, f"{path}.{name}", given, within)
        for inner in (schema.get("items"), schema.get("additionalProperties")):
            if isinstance(inner, dict):
                yield from fields(inner, f"{path}[]", given, within)

    def content(described, path, *, given=False):
        for media_type, body in described.get("content", {}).items():
            yield from (
                fields(body["schema"], path, given) if media_type == "application/json" else [media_type]
            )

    found = {"any error": set(content(document["components"]["responses"]["Error400"], "answer"))}
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            names = {
                f"{method.upper()} {path}",
                *content(operation.get("requestBody", {}), "body", given=True),
            }
            for parameter in operation["parameters"]:
                names |= set(fields(parameter["schema"], parameter["name"], True))
                names |= {NEEDED + parameter["name"]} if parameter.get("required") else set()
            for status, response in operation["responses"].items():
                if status < "300":
                    names |= {status, *content(response, "answer")}
            found[operation["operationId"]] = names
    return found


def import_columns():
    """Each column, with the other headings that it goes by."""
    found = {}
    for kind, described in KINDS.items():
        found[kind] = {NEEDED + column.name for column in described.columns if column.required}
        for column in described.columns:
            others = (f"{column.name}={heading.strip()}" for heading in column.also.split(","))
            found[kind] |= {column.name, *others}
    return found


async def export_columns(api):
    """Each column with its place, since a bank's program may count them."""
    found = {}
    for path in ("/exports/cases", "/exports/payouts"):
        header = next(csv.reader((await api.get(path)).decode("utf-8-sig").splitlines()))
        found[path] = {f"{place}:{name}" for place, name in enumerate(header, 1)}
    return found


async def metrics(runtime):
    """Each metric's type and labels."""
    application = web.Application()
    add_monitoring(application, runtime)
    async with TestClient(TestServer(application)) as client:
        page = await (await client.get("/metrics")).text()
    types = re.findall(r"^# TYPE (\w+) (\w+)$", page, re.MULTILINE)
    found = {name: {kind} for name, kind in types if not name.endswith("_created")}
    for name, labels in re.findall(r"^(\w+)\{(.*)\}", page, re.MULTILINE):
        if found.get(name, set()) >= {"gauge"}:
            found[name] |= set(labels.replace('"', "").split(","))
    # The page shows a counter's labels only once it has counted something.
    for counter in (each for each in vars(counters).values() if isinstance(each, Counter)):
        found[f"{counter.describe()[0].name}_total"] |= set(counter._labelnames)
    return found


def chat_words():
    """By command, the words that call it."""
    topics = all_topics().commands
    listed = [*COMMAND_WORDS.items(), *((name, each.words) for name, each in topics.items() if each.words)]
    found = {}
    for word in {*topics, *(word for _, words in listed for word in _spellings(words))}:
        if command := command_finder().find(word).command:
            found.setdefault(command, set()).add(word)
    return found


def _spellings(words):
    return f"{words.english} {words.armenian} {words.russian} {words.exact}".split()


async def public_names(runtime):
    """By subject and then by owner, such as a command or an operation, a set of names."""
    async with serving_api(runtime) as api:
        rest, exports = operations(await api.get("/openapi.json")), await export_columns(api)
    return {
        "commands": commands(),
        "printed JSON": printed_json(),
        "operations": rest,
        "settings": {"environment": {f"LUYS_{name.upper()}" for name in Settings.model_fields}},
        "import columns": import_columns(),
        "export columns": exports,
        "metrics": await metrics(runtime),
        "chat words": chat_words(),
        "chat answers": {meaning: set(_spellings(words)) for meaning, words in ANSWER_WORDS.items()},
        "dialog steps": {name: set() for name in all_topics().steps},
    }


async def _print_promises():
    with TemporaryDirectory() as folder:
        settings = Settings(data_dir=folder, database_url=f"sqlite:///{folder}/luys.sqlite3")
        async with open_runtime(settings, Clock()) as runtime:
            for subject, owners in (await public_names(runtime)).items():
                for owner, names in sorted(owners.items()):
                    print(subject, owner, *sorted(names), sep=" | ")


if __name__ == "__main__":
    asyncio.run(_print_promises())
