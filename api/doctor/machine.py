"""Checks of the machine: its folders, its disk and its clock."""

import shutil
from datetime import UTC, datetime, timedelta
from pathlib import Path

from api.doctor.findings import Finding, Findings, fault, ok, warning
from core.services.reports import health
from core.settings import Settings
from core.storage.database_trouble import file_obstacle, folder_obstacle, nearest_existing
from core.storage.transaction import Transaction
from locales import Text

_MB = 2**20
_FULL_MB, _LOW_MB = 50, 1000
_DRIFT = timedelta(minutes=1)
_AHEAD = timedelta(minutes=10)


async def folder(settings: Settings) -> Findings:
    if obstacle := folder_obstacle(settings.data_dir) or folder_obstacle(settings.photo_dir):
        yield fault(Text("doctor.folder.unusable", cause=obstacle))
    else:
        yield _room(settings.data_dir)


async def sqlite_file(file: Path) -> Findings:
    if obstacle := file_obstacle(file):
        yield fault(Text("doctor.folder.unusable", cause=obstacle))
    elif (room := _room(file.parent)).level != "ok":
        yield room


def _room(path: Path) -> Finding:
    free = shutil.disk_usage(nearest_existing(path)).free // _MB
    if free >= _LOW_MB:
        return ok(Text("doctor.folder.ok", path=path, free=free))
    return (fault if free < _FULL_MB else warning)(Text("doctor.folder.full", path=path, free=free))


async def clock(tx: Transaction) -> Findings:
    drift = abs(await health.database_time(tx) - datetime.now(UTC))
    if drift > _DRIFT:
        yield fault(Text("doctor.clock.drift", seconds=int(drift.total_seconds())))
    elif (latest := await health.latest_record(tx)) and latest > tx.now + _AHEAD:
        yield fault(Text("doctor.clock.behind", latest=latest, now=tx.now))
    elif abs(tx.now - datetime.now(UTC)) > _DRIFT:
        yield warning(Text("doctor.clock.moved", now=tx.now))
    else:
        yield ok(Text("doctor.clock.ok", now=tx.now))
