"""`luys api-key`."""

from typing import TYPE_CHECKING, Annotated

import typer

from api.cli._invocation import run, show, tell
from core.actors import OPERATOR
from locales import Text

if TYPE_CHECKING:
    from core.runtime import Runtime

commands = typer.Typer()
keys = typer.Typer(help="Manage other systems' keys to the API.", no_args_is_help=True)
commands.add_typer(keys, name="api-key")

Name = Annotated[str, typer.Argument(metavar="NAME", help="How the audit trail names the key.")]
_SCOPE = (
    "accounts, readings, payments, billing, cases, solar, outages, approvals or admin, with :read or :write; "
    "or terminal. Repeat it for more, or give all."
)


@keys.command()
def add(
    context: typer.Context,
    name: Name,
    scope: Annotated[list[str] | None, typer.Option(help=_SCOPE)] = None,
    role: Annotated[str, typer.Option(help="agent, supervisor or admin.")] = "agent",
    supplier: Annotated[str | None, typer.Option(help="A supplier's code, in place of scopes.")] = None,
) -> None:
    """Create a key and print it. It is shown only this once."""
    from core.services.integration.api_keys import SCOPES, create_key

    async def work(runtime: "Runtime") -> str:
        async with runtime.write(OPERATOR) as tx:
            scopes = SCOPES if scope == ["all"] else scope or ()
            return (await create_key(tx, name=name, role=role, scopes=scopes, supplier=supplier)).secret

    typer.echo(run(context, work))
    tell(Text("staff.key_shown_once"))


@keys.command("list")
def list_all(context: typer.Context) -> None:
    """Print each key's name, role, status, scopes and whether it needs approval, separated by tabs."""
    from core.services.integration.api_keys import list_keys

    async def work(runtime: "Runtime") -> None:
        async with runtime.read(OPERATOR) as tx:
            for key in await list_keys(tx):
                status = "revoked" if key.revoked_at else "active"
                approval = "needs-approval" if key.needs_approval else "exempt"
                typer.echo(f"{key.name}\t{key.role}\t{status}\t{' '.join(key.scopes)}\t{approval}")

    run(context, work)


@keys.command()
def revoke(context: typer.Context, name: Name) -> None:
    """Stop a key from working, at once and for good."""
    from core.services.integration.api_keys import revoke_key

    async def work(runtime: "Runtime") -> None:
        async with runtime.write(OPERATOR) as tx:
            await revoke_key(tx, name=name)

    run(context, work)
    show(Text("staff.key_revoked", name=name))


@keys.command()
def approval(
    context: typer.Context,
    name: Name,
    needed: Annotated[bool, typer.Option("--needed/--exempt", help="Whether its acts wait above the limit.")],
) -> None:
    """Make a key's acts wait for approval above the limit, or exempt it."""
    from core.services.integration.api_keys import set_key_approval

    async def work(runtime: "Runtime") -> None:
        async with runtime.write(OPERATOR) as tx:
            await set_key_approval(tx, name=name, needs_approval=needed)

    run(context, work)
    show(Text("approval.key.bound" if needed else "approval.key.exempted", name=name))
