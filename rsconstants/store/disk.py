"""The disk cache: one SQLite file. Whatever goes wrong with it costs a warning and nothing more."""

import os
import sqlite3
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress

FORMAT_VERSION = 1
_WAIT_SECONDS = 2.0
_DAMAGED = ("SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR")


class _OtherFormat(Exception):
    pass


FAULTS = (sqlite3.Error, OSError, UnicodeError, _OtherFormat)


def path() -> str:
    """The cache file, which need not exist yet."""
    folder = os.environ.get("RSCONSTANTS_CACHE_DIR")
    if not folder:
        import platformdirs

        folder = platformdirs.user_cache_dir("rsconstants", appauthor=False)
    return os.path.join(os.path.expanduser(folder), "cache.sqlite3")


def _checksum(key: str, entry: bytes) -> int:
    return zlib.crc32(entry, zlib.crc32(key.encode()))


@contextmanager
def _opened() -> Iterator[tuple[sqlite3.Connection, bool]]:
    """A connection, and whether the table is there yet."""
    with closing(sqlite3.connect(path(), timeout=_WAIT_SECONDS, isolation_level=None)) as database:
        # The journal covers a killed process, and the checksums a power cut: no need to sync.
        database.execute("PRAGMA synchronous = OFF")
        database.text_factory = bytes  # Damaged text must fail its checksum, not its decoding.
        (version,) = database.execute("PRAGMA user_version").fetchone()
        if version not in (0, FORMAT_VERSION):
            raise _OtherFormat(f"it has format {version}, and this release reads {FORMAT_VERSION}")
        yield database, bool(version)


class DiskCache:
    """Text by key, for one request. After a fault it stands aside: a lock is waited for once."""

    def __init__(self) -> None:
        self._usable = True

    def read(self, keys: Iterable[str]) -> dict[str, str]:
        """The entries that are there and intact."""
        found: dict[str, str] = {}
        with self._tolerant():
            if not os.path.exists(path()):
                return found
            with _opened() as (database, ready):
                if not ready:
                    return found
                query = "SELECT CAST(entry AS BLOB), checksum FROM entries WHERE key = ?"
                database.execute("BEGIN")
                for key in keys:
                    entry, checksum = database.execute(query, (key,)).fetchone() or (None, None)
                    if entry and checksum == _checksum(key, entry):
                        found[key] = entry.decode()
        return found

    def write(self, entries: Mapping[str, str]) -> None:
        """Store all the entries or none."""
        if not (self._usable and entries):
            return
        with self._tolerant():
            os.makedirs(os.path.dirname(path()), exist_ok=True)
            with _opened() as (database, ready):
                database.execute("BEGIN IMMEDIATE")
                if not ready:
                    database.execute(
                        "CREATE TABLE IF NOT EXISTS entries (key TEXT PRIMARY KEY,"
                        " entry TEXT NOT NULL, checksum INTEGER NOT NULL) WITHOUT ROWID"
                    )
                    database.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
                rows = ((key, text, _checksum(key, text.encode())) for key, text in entries.items())
                database.executemany("INSERT OR REPLACE INTO entries VALUES (?, ?, ?)", rows)
                database.execute("COMMIT")

    @contextmanager
    def _tolerant(self) -> Iterator[None]:
        try:
            yield
        except FAULTS as fault:
            import logging

            self._usable, outcome = False, "carrying on without it"
            # SQLite quotes a damaged schema in its message, which Python then cannot decode.
            code = getattr(fault, "sqlite_errorname", "")
            if code.startswith(_DAMAGED) or isinstance(fault, UnicodeDecodeError):
                with suppress(OSError):
                    os.replace(path(), path() + ".damaged")
                    outcome = "it was set aside, and a new one will be started"
            logging.getLogger("rsconstants").warning(
                "Warning: the cache %s cannot be used (%s); %s.", path(), fault, outcome
            )


def count() -> int:
    """How many entries there are. Raises one of `FAULTS` if the file cannot be read."""
    if not os.path.exists(path()):
        return 0
    with _opened() as (database, ready):
        return int(database.execute("SELECT count(*) FROM entries").fetchone()[0]) if ready else 0


def clear() -> None:
    """Remove the cache's own files, and nothing else in its folder."""
    for suffix in ("", "-journal", ".damaged"):
        with suppress(FileNotFoundError, NotADirectoryError):
            os.remove(path() + suffix)
