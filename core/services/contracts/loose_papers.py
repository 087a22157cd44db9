"""Files that an applicant has sent, until an application holds them or they are deleted."""

import json
from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import delete, select, update

from core.storage.photo_files import delete_photo_file
from core.storage.tables.contracts import loose_papers, papers
from core.storage.tables.people import people
from core.storage.tables.photos import photos
from core.storage.transaction import Transaction

_ROW = loose_papers.c
_LOOK_AGAIN = timedelta(days=1)
_AT_A_TIME = 200


async def note_loose_paper(tx: Transaction, *, person_id: int, digest: str, ending: str) -> None:
    """Records a file that has just been stored. From then on it is safe for a day."""
    await tx.lock("loose-papers")
    due = {"attend_at": tx.now + _LOOK_AGAIN}
    new = tx.insert(loose_papers).values(digest=digest, person_id=person_id, ending=ending, **due)
    await tx.execute(new.on_conflict_do_update(index_elements=["digest", "person_id"], set_=due))


async def delete_abandoned_papers(tx: Transaction) -> int:
    """Deletes the files that no application, card or unfinished draft holds, and returns how many."""
    await tx.lock("loose-papers")
    due = select(loose_papers, people.c.dialog).join(people).where(_ROW.attend_at <= tx.now)
    abandoned = {}
    for row in (await tx.execute(due.limit(_AT_A_TIME))).all():
        own = (_ROW.digest == row.digest, _ROW.person_id == row.person_id)
        if _in_a_draft(row.digest, row.dialog, tx.now):
            await tx.execute(update(loose_papers).where(*own).values(attend_at=tx.now + _LOOK_AGAIN))
        else:
            await tx.execute(delete(loose_papers).where(*own))
            abandoned[row.digest] = row.ending
    # Files are named by their content, so the same one may be another's too.
    for table in (papers, loose_papers, photos):
        if abandoned:
            held = select(table.c.digest).where(table.c.digest.in_(list(abandoned))).distinct()
            for digest in (await tx.execute(held)).scalars():
                del abandoned[digest]
    for digest, ending in abandoned.items():
        await delete_photo_file(tx.settings, digest, ending)
    return len(abandoned)


def _in_a_draft(digest: str, dialog: Mapping[str, Any] | None, now: datetime) -> bool:
    """Tells whether a stored dialog that is still open, or one that it has set aside, names the file."""
    if not dialog:
        return False
    if datetime.fromisoformat(dialog["expires_at"]) > now and digest in json.dumps(dialog):
        return True
    return _in_a_draft(digest, dialog.get("suspended"), now)
