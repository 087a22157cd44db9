"""`luys staff`."""

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from api.cli._invocation import language, run, show
from core.actors import OPERATOR
from locales import Text

if TYPE_CHECKING:
    from core.runtime import Runtime

commands = typer.Typer()
staff = typer.Typer(help="Manage who may sign in to the console.", no_args_is_help=True)
commands.add_typer(staff, name="staff")

Name = Annotated[str, typer.Argument(metavar="NAME", help="What they sign in with.")]
_ROLES = "agent, supervisor or admin."


@staff.command()
def add(
    context: typer.Context, name: Name, role: Annotated[str, typer.Option(help=_ROLES)] = "agent"
) -> None:
    """Add a member of staff. The password is asked for, or read from standard input."""
    from core.services.staff.credentials import checked_name, checked_role, hash_password
    from core.services.staff.members import add_staff

    name, role = checked_name(name), checked_role(role)
    typed = _typed_password()

    async def work(runtime: "Runtime") -> None:
        password_hash = await hash_password(typed)
        async with runtime.write(OPERATOR) as tx:
            await add_staff(tx, name=name, role=role, password_hash=password_hash)

    run(context, work)
    show(Text("staff.added", name=name, role=Text(f"common.role.{role}")))


@staff.command("list")
def list_members(context: typer.Context) -> None:
    """Print each member's name, role and status, separated by tabs."""
    from core.services.staff.members import list_staff

    async def work(runtime: "Runtime") -> None:
        async with runtime.read(OPERATOR) as tx:
            for member in await list_staff(tx):
                typer.echo(f"{member.name}\t{member.role}\t{'active' if member.active else 'disabled'}")

    run(context, work)


@staff.command()
def change(
    context: typer.Context,
    name: Name,
    role: Annotated[str | None, typer.Option(help=_ROLES)] = None,
    active: Annotated[
        bool | None, typer.Option("--enable/--disable", help="Whether they may sign in.")
    ] = None,
) -> None:
    """Change a member's role, or disable or enable them."""
    from core.services.staff.members import StaffMember, change_staff

    async def work(runtime: "Runtime") -> StaffMember:
        async with runtime.write(OPERATOR) as tx:
            return await change_staff(tx, name=name, role=role, active=active)

    member = run(context, work)
    key = "staff.now_active" if member.active else "staff.now_disabled"
    show(Text(key, name=member.name, role=Text(f"common.role.{member.role}")))


@staff.command()
def password(context: typer.Context, name: Name) -> None:
    """Set a member's password and end their sessions. It is asked for, or read from standard input."""
    from core.services.staff.credentials import hash_password
    from core.services.staff.members import set_password

    typed = _typed_password()

    async def work(runtime: "Runtime") -> None:
        password_hash = await hash_password(typed)
        async with runtime.write(OPERATOR) as tx:
            await set_password(tx, name=name, password_hash=password_hash)

    run(context, work)
    show(Text("staff.password_set", name=name))


@staff.command("reset-second-factor")
def reset_factor(context: typer.Context, name: Name) -> None:
    """Take away the second factor of a member who has lost it, and end their sessions."""
    from core.services.staff.second_factor import reset_second_factor

    async def work(runtime: "Runtime") -> None:
        async with runtime.write(OPERATOR) as tx:
            await reset_second_factor(tx, name=name)

    run(context, work)
    show(Text("factor.was_reset", name=name))


def _typed_password() -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    prompt, again = (Text(key).render(language()) for key in ("staff.prompt", "staff.prompt_again"))
    return str(typer.prompt(prompt, hide_input=True, confirmation_prompt=again, err=True))
