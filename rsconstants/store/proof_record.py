"""`tables/proofs.json`: which shipped tables are proven, each named by its digest."""

import hashlib
import json
from pathlib import Path
from typing import TypedDict

from rsconstants.store import shipped


class Entry(TypedDict):
    """The proof of one table."""

    sha256: str
    cells: int
    width: float  # of the widest interval: relative, or absolute for a value below 1


def path() -> Path:
    """Beside the tables."""
    return Path(shipped.path("proofs")).with_suffix(".json")


def load() -> dict[str, Entry]:
    """The entries, by the name of the table's file."""
    if not path().exists():
        return {}
    entries: dict[str, Entry] = json.loads(path().read_bytes())
    return entries


def digest(name: str) -> str:
    """The SHA-256 of a constant's table, as it is now."""
    return hashlib.sha256(Path(shipped.path(name)).read_bytes()).hexdigest()


def is_proven(name: str) -> bool:
    """Whether a constant's table is, byte for byte, one that was proven."""
    entry = load().get(f"{name}.csv")
    return entry is not None and entry["sha256"] == digest(name)
