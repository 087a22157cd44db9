"""`luys demo`."""

from typing import TYPE_CHECKING, Annotated

import typer

from api.cli._invocation import Invocation, show, started, tell
from locales import Text

if TYPE_CHECKING:
    from multiprocessing.pool import Pool

commands = typer.Typer()


@commands.command()
def demo(
    context: typer.Context,
    port: Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="0 takes any free port.")] = 8080,
) -> None:
    """Try the whole product on this machine, with made-up customers. Nothing is kept or sent."""
    import asyncio
    import multiprocessing

    from api.demo.player import prepare

    with multiprocessing.Pool(1, prepare) as player:
        asyncio.run(_run_demo(context.obj, port, player))


async def _run_demo(invocation: Invocation, port: int, player: "Pool") -> None:
    from pathlib import Path
    from tempfile import TemporaryDirectory

    from pydantic import SecretStr

    from api.demo.player import play_history
    from core.actors import OPERATOR
    from core.runtime import open_runtime
    from core.services.billing.collection.reviewing import review_credited
    from core.services.integration.api_keys import SCOPES, create_key
    from core.settings import Settings

    with TemporaryDirectory(prefix="luys-demo-") as folder:
        # Not read from the environment: the demo must never reach an operator's database or customers.
        settings = Settings.model_construct(
            data_dir=Path(folder), database_url=f"sqlite:///{folder}/demo.sqlite3", sms_per_second=1000
        )
        settings.telegram_payment_token = SecretStr("sample")
        async with open_runtime(settings, invocation.clock(), review_credited) as runtime:
            tell(Text("demo.preparing"))
            history = player.apply_async(play_history, (settings, runtime.clock))
            from api.demo.page import create_demo
            from api.serving import serve_until_stopped

            app = create_demo(runtime)
            runtime.clock.move_to(history.get())
            player.terminate()
            async with runtime.write(OPERATOR) as tx:
                key = await create_key(tx, name="demo", role="admin", scopes=SCOPES)

            def announce(url: str) -> None:
                started()
                settings.public_url = url
                show(Text("demo.ready", url=url, key=key.secret))

            await serve_until_stopped(app, host="127.0.0.1", port=port, on_ready=announce)
