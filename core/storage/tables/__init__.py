"""The tables, one module a subject."""

import importlib
import pkgutil

from sqlalchemy import MetaData

from core.storage.columns import metadata


def whole_schema() -> MetaData:
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    return metadata
