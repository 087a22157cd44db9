"""`luys understand`."""

import json
import sys
from typing import Any

import typer

from api.cli._invocation import language, tell
from core.refusals import Refusal
from locales import Text

commands = typer.Typer()


@commands.command()
def understand() -> None:
    """Show what the chat makes of each JSON line {"text"} on standard input, with no database.

    Prints one line {"topic", "confident", "choices", "danger"} for each: the likeliest topic, whether
    the chat would answer it without asking, the three likeliest topics, and whether the chat would give
    the safety advice. A bad line gives {"error": ..., "field": ...}; the rest are still answered, and
    the exit status is 1.
    """
    refused = 0
    for line in sys.stdin.buffer:
        if not line.strip():
            continue
        try:
            answer = _answer(line)
        except Refusal as refusal:
            answer = {"error": refusal.text.render(language()), "field": refusal.field}
            refused += 1
        print(json.dumps(answer), flush=True)
    if refused:
        tell(Text("rule.lines_refused", count=refused))
        raise typer.Exit(1)


def _answer(line: bytes) -> dict[str, Any]:
    from dataclasses import asdict

    from bot.verdict import verdict_on
    from core.formats.folding import cleaned
    from core.services.calc.kinds import read_json

    request = read_json(line)
    if not isinstance(request, dict):
        raise Refusal(Text("rule.not_json"))
    if not isinstance(text := request.get("text"), str):
        raise Refusal(Text("classifier.no_text"), field="text")
    return asdict(verdict_on(cleaned(text)))
