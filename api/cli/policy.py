"""`luys policy`."""

from typing import TYPE_CHECKING, Annotated

import typer

from api.cli._invocation import run, show
from core.actors import OPERATOR
from locales import Text

if TYPE_CHECKING:
    from core.runtime import Runtime

commands = typer.Typer()
policies = typer.Typer(help="Set the utility's own limits, switches and texts.", no_args_is_help=True)
commands.add_typer(policies, name="policy")


@policies.command("set")
def set_one(
    context: typer.Context,
    name: Annotated[str, typer.Argument(metavar="NAME", help="One of those in `luys policy list`.")],
    value: Annotated[str, typer.Argument(metavar="VALUE", help="An empty one brings back the default.")],
) -> None:
    """Set a policy. It holds from now on."""
    from core.services.policies.values import set_policy

    async def work(runtime: "Runtime") -> None:
        async with runtime.write(OPERATOR) as tx:
            await set_policy(tx, name=name, value=value)

    run(context, work)
    show(Text("policy.saved", name=name))


@policies.command("list")
def list_all(context: typer.Context) -> None:
    """Print each policy's name, value and meaning, separated by tabs."""
    from core.services.policies.values import list_policies

    async def work(runtime: "Runtime") -> None:
        async with runtime.read(OPERATOR) as tx:
            for each in await list_policies(tx):
                value = " ".join(each.value.split())
                typer.echo(f"{each.policy.name}\t{value}\t{each.policy.label.render('en')}")

    run(context, work)
