"""`luys chat`."""

import signal
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from api.cli._invocation import run, tell
from core.refusals import Refusal
from locales import Text

if TYPE_CHECKING:
    from core.runtime import Runtime

commands = typer.Typer()


@commands.command(context_settings={"ignore_unknown_options": True})
def chat(
    context: typer.Context,
    phone: Annotated[str, typer.Argument(metavar="PHONE", help="The sender's number.")],
    texts: Annotated[
        list[str] | None, typer.Argument(metavar="[TEXT]...", help="One message each. With none, read lines.")
    ] = None,
) -> None:
    """Talk to the assistant as SMS from a number, and print its replies."""

    async def talk(runtime: "Runtime") -> None:
        from bot.conversation import prepare, take_turn
        from bot.messages import Incoming
        from bot.sms_text import as_sms
        from core.formats.phones import normalise_phone

        if not (sender := normalise_phone(phone)):
            raise Refusal(Text("chat.bad_phone", value=phone), field="phone")
        for text in texts or _typed_lines():
            prepared = await prepare(runtime, Incoming("sms", sender, text))
            async with runtime.write() as tx:
                outcome = await take_turn(tx, prepared)
            for reply in outcome.replies:
                typer.echo(as_sms(reply, outcome.language))
            if not outcome.replies:
                tell(Text("chat.no_reply"))

    # The event loop's handler would leave Ctrl-C unanswered until the next line came. A turn commits whole
    # or not at all, so the process may simply end.
    signal.signal(signal.SIGINT, _end)
    run(context, talk)


def _end(*_: object) -> None:
    tell(Text("manners.interrupted", kept=Text("manners.kept.chat")))
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.raise_signal(signal.SIGINT)


def _typed_lines() -> Iterator[str]:
    prompts = sys.stdin.isatty()
    while True:
        typer.echo("> " if prompts else "", nl=False, err=True)
        if not (line := sys.stdin.readline()):
            break
        if line.strip():
            yield line
    if prompts:
        typer.echo(err=True)
