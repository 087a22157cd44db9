"""A month's paper bills, to print."""

from api.rest.documents import PDF
from api.rest.operations import Routes
from api.rest.shapes import File, GivenMonth
from core.actors import Actor
from core.documents.print_file import print_file
from core.runtime import Runtime

route = Routes("billing", scope="billing")


@route("GET", "/paper-bills/{month}", role="supervisor", media_types=PDF)
async def get_paper_bills(runtime: Runtime, actor: Actor, month: GivenMonth) -> File:
    """One PDF, sent while it is being drawn. Each bill is in its card's language."""
    file = await print_file(runtime, month=month, actor=actor)
    return File(file.filename, PDF[0], file.chunks)
