"""`luys option`."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from api.cli._invocation import month_argument, run, show
from core.actors import OPERATOR
from core.refusals import Refusal
from locales import Text

if TYPE_CHECKING:
    from core.runtime import Runtime

Value = TypeVar("Value")

commands = typer.Typer()
options = typer.Typer(help="Choose how bills are made, from a month on.", no_args_is_help=True)
commands.add_typer(options, name="option")

_VALUES = (
    "billing: luys or external. bands: whole_month or marginal. settlement: yearly or monthly. "
    "estimates: off, same_month, "
    "same_month_3y, trailing_12, previous_month, trend, higher_of, profile or capacity."
)


@options.command("set")
def set_one(
    context: typer.Context,
    name: Annotated[str, typer.Argument(metavar="NAME", help="billing, bands, estimates or settlement.")],
    value: Annotated[str, typer.Argument(metavar="VALUE", help=_VALUES)],
    starts: Annotated[
        str, typer.Option("--from", metavar="YYYY-MM", help="The first month that it governs.")
    ],
    signed_after: Annotated[
        str | None,
        typer.Option(metavar="DATE", help="settlement: only for producers who signed after this day."),
    ] = None,
    usage_factor: Annotated[str | None, typer.Option(metavar="0..1", help="For the capacity method.")] = None,
    weights: Annotated[
        str | None, typer.Option(metavar="N,N,...", help="For the profile method: 12 numbers, January first.")
    ] = None,
) -> None:
    """Set an option. Bills already issued keep the options that they were made with."""
    from core.services.billing.calculation.options import Option, set_option
    from core.services.billing.corrections.posting import correct_queued

    option = Option(
        name,
        value,
        month_argument(starts),
        _read("--signed-after", signed_after, date.fromisoformat),
        _read("--usage-factor", usage_factor, Decimal),
        _read("--weights", weights, lambda written: tuple(map(Decimal, written.split(",")))),
    )

    async def work(runtime: "Runtime") -> None:
        async with runtime.write(OPERATOR) as tx:
            await set_option(tx, option=option)
        await correct_queued(runtime)

    run(context, work)
    show(Text("bookkeeping.option_set", name=name, value=value, month=option.starts))


@options.command("list")
def list_all(context: typer.Context) -> None:
    """Print each option's name, value, first month and details, separated by tabs, after the defaults."""
    from core.services.billing.calculation.options import CHOICES, list_options

    async def work(runtime: "Runtime") -> None:
        async with runtime.read(OPERATOR) as tx:
            chosen = await list_options(tx)
        for name, values in CHOICES.items():
            typer.echo(f"{name}\t{values[0]}\tdefault\t")
        for each in chosen:
            given = (each.signed_after, each.usage_factor, *(each.weights or ()))
            details = ",".join(str(detail) for detail in given if detail is not None)
            typer.echo(f"{each.name}\t{each.value}\t{each.starts}\t{details}")

    run(context, work)


def _read(option: str, written: str | None, parse: Callable[[str], Value]) -> Value | None:
    try:
        return None if written is None else parse(written)
    except (ValueError, ArithmeticError):
        raise Refusal(Text("bookkeeping.bad_value", option=option, value=written)) from None
