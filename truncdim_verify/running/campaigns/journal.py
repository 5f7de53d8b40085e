"""The record from which a killed campaign resumes: a heading, then a line for each batch."""

from __future__ import annotations

import fcntl
import hashlib
import json
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import IO, Any

from ...errors import InputError
from ...io.formats.files import require_version, require_writable
from ...io.formats.source import naming_errors
from .work import Score

FORMAT, VERSION = "truncdim-journal", 3
FIRST_VERSION_WITH_CHECKSUMS = 3
_FINISHED = b'{"finished": true}\n'


@contextmanager
def open_journal(
    path: Path, campaign: dict[str, Any], notify: Callable[[str], None]
) -> Iterator[Journal]:
    require_writable(path)
    with path.open("a+b", buffering=0) as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError("another campaign is writing to it", source=str(path)) from None
        yield Journal(file, path, campaign, notify)


def is_unfinished(path: Path, campaign: dict[str, Any]) -> bool:
    """Whether the file is this campaign's, and is to be resumed. `open_journal` reports faults."""
    with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
        if path.is_file():
            with path.open("rb") as lines:
                heading, last = json.loads(next(lines, b"")), deque(lines, maxlen=1)[0]
            return last != _FINISHED and heading["campaign"] == json.loads(json.dumps(campaign))
    return False


class Journal:
    """A finished journal is replaced, so that running a command again tests everything again.

    So is one that holds no batch.
    """

    def __init__(
        self, file: IO[bytes], path: Path, campaign: dict[str, Any], notify: Callable[[str], None]
    ) -> None:
        self._file, self.path, self._notify = file, path, notify
        self._is_kept = True
        self._whole_lines = 0
        self.version = VERSION
        found = self._unfinished_heading()
        if found is None or self._whole_lines == 1:
            file.truncate(0)
            self._whole_lines = 0
            self._append({"format": FORMAT, "version": VERSION, "campaign": campaign})
        elif found.get("campaign") != json.loads(json.dumps(campaign)):
            raise self.foreign_error()
        else:
            self.version = found["version"]

    def foreign_error(self) -> InputError:
        return InputError(
            "this is the journal of an unfinished campaign with other options, cases or code; "
            "repeat that command to resume it, or delete the journal, or choose another --out",
            source=str(self.path),
        )

    def batches(self, restore: Callable[[dict[str, Any]], Score]) -> Iterator[tuple[Score, str]]:
        """The score of each batch that was there at the start, with the digest of all so far."""
        with self.path.open("rb") as lines:
            for number, line in islice(enumerate(lines, 1), 1, self._whole_lines):
                with self._reading(number):
                    record = json.loads(line)
                    checksum = record.pop("checksum", None)
                    batch = restore(record), record["digest"]
                is_checked = checksum is not None or self.version >= FIRST_VERSION_WITH_CHECKSUMS
                if is_checked and checksum != _checksum(record):
                    cause = "this batch is damaged; delete this line and all later ones to resume"
                    raise InputError(cause, source=str(self.path), line=number)
                yield batch

    def record(self, batch: dict[str, Any], digest: str) -> None:
        record = batch | {"digest": digest}
        self._append(record | {"checksum": _checksum(record)})

    def finish(self) -> None:
        self._append(json.loads(_FINISHED))

    def _append(self, record: dict[str, Any]) -> None:
        """A full disk ends the journal and not the campaign."""
        rest = json.dumps(record).encode() + b"\n"
        try:
            while rest and self._is_kept:
                rest = rest[self._file.write(rest) :]
        except OSError as error:
            self._is_kept = False
            self._notify(f"{self.path} cannot be written ({error.strerror}), and ends here")

    def _unfinished_heading(self) -> dict[str, Any] | None:
        """A last line that a kill cut short is removed."""
        heading, whole_bytes = None, 0
        with self.path.open("rb") as lines:
            for line in lines:
                if not line.endswith(b"\n"):
                    break
                if heading is None:
                    with self._reading(1):
                        heading = json.loads(line)
                        if heading["format"] != FORMAT:
                            raise ValueError
                        version = heading["version"]
                    with naming_errors(str(self.path), 1):
                        require_version(version, *range(1, VERSION + 1))
                if line == _FINISHED:
                    return None
                self._whole_lines += 1
                whole_bytes += len(line)
        self._file.truncate(whole_bytes)
        return heading

    @contextmanager
    def _reading(self, line: int) -> Iterator[None]:
        try:
            yield
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            cause = f"this is not a line of a journal of version 1 to {VERSION}"
            raise InputError(cause, source=str(self.path), line=line) from None


def _checksum(record: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(record).encode()).hexdigest()[:16]
