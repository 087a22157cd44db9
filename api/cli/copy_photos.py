"""`luys copy-photos`."""

from collections import Counter
from typing import Annotated

import typer

from api.cli._invocation import show, started, tell
from core.refusals import Refusal
from locales import Text

commands = typer.Typer()

_PROGRESS_EVERY = 5000


@commands.command("copy-photos")
def copy(
    context: typer.Context,
    remove: Annotated[
        bool, typer.Option("--remove", help="Delete each file from the folder once its copy is verified.")
    ] = False,
    back: Annotated[bool, typer.Option("--back", help="Copy from the bucket to the folder.")] = False,
) -> None:
    """Copy photos and attachments from the folder to the S3 bucket, and verify them. Luys may be running."""
    from core.services.photos.copying import copy_files
    from core.storage.bucket import BucketUnavailable
    from core.storage.photo_files import Folder, bucket_of

    started()
    if back and remove:
        raise Refusal(Text("hosts.copy.back_keeps"))
    settings = context.obj.settings()
    context.obj.kept = lambda: Text("hosts.copy.kept")
    tally = Counter[str]()
    try:
        if not (bucket := bucket_of(settings)):
            raise Refusal(Text("hosts.copy.no_bucket"))
        next(bucket.names(), None)  # Even with nothing to copy, a wrong address is no success.
        folder = Folder(settings.photo_dir)
        for name, outcome in (
            copy_files(bucket, folder) if back else copy_files(folder, bucket, remove=remove)
        ):
            tally[outcome] += 1
            if outcome == "damaged":
                tell(Text("hosts.copy.damaged", name=name))
            if tally.total() % _PROGRESS_EVERY == 0:
                tell(Text("hosts.copy.progress", files=tally.total()))
    except BucketUnavailable as error:
        raise Refusal(Text("manners.failed", cause=str(error), kept=context.obj.kept())) from None
    place = settings.photo_dir if back else bucket.url
    counts = {"copied": tally["copied"], "present": tally["present"], "damaged": tally["damaged"]}
    show(Text("hosts.copy.done", place=place, **counts))
    if tally["damaged"]:
        raise typer.Exit(1)
