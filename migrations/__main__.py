"""`make migration NAME=…`."""

import sys
from pathlib import Path

from core.storage.tables import whole_schema
from migrations.generator import CannotGenerate, write_revision

try:
    print(write_revision(" ".join(sys.argv[1:]), whole_schema(), Path(__file__).with_name("versions")))
except CannotGenerate as refusal:
    sys.exit(str(refusal))
