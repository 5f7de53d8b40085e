"""The record from which a killed campaign resumes: a heading, then a line for each batch."""

from __future__ import annotations

import fcntl
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import IO, Any

from ..errors import InputError
from ..formats.files import require_writable
from .score import Score

FORMAT, VERSION = "truncdim-journal", 1
_FINISHED = {"finished": True}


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
        yield Journal(file, str(path), campaign, notify)


class Journal:
    """`score` sums the first `cases` cases of the plan, whose digest is `digest`.

    A finished journal is replaced, so that running a command again tests the subject again.
    """

    def __init__(
        self, file: IO[bytes], name: str, campaign: dict[str, Any], notify: Callable[[str], None]
    ) -> None:
        self._file, self.name, self._notify = file, name, notify
        self._is_kept = True
        self.score, self.digest = Score(), ""
        heading = {"format": FORMAT, "version": VERSION, "campaign": campaign}
        found = self._read()
        if found is None:
            self.score, self.digest = Score(), ""
            file.truncate(0)
            self._append(heading)
        elif found != json.loads(json.dumps(heading)):
            raise self.foreign_error()

    def foreign_error(self) -> InputError:
        return InputError(
            "this is the journal of an unfinished campaign with other options, cases or code; "
            "repeat that command to resume it, or delete the journal, or choose another --out",
            source=self.name,
        )

    def record(self, batch: Score, digest: str) -> None:
        self._append(batch.to_json() | {"digest": digest})

    def finish(self) -> None:
        self._append(_FINISHED)

    def _append(self, record: dict[str, Any]) -> None:
        """A full disk ends the journal and not the campaign."""
        rest = json.dumps(record).encode() + b"\n"
        try:
            while rest and self._is_kept:
                rest = rest[self._file.write(rest) :]
        except OSError as error:
            self._is_kept = False
            self._notify(f"{self.name} cannot be written ({error.strerror}), and ends here")

    def _read(self) -> dict[str, Any] | None:
        """The heading of an unfinished campaign. A last line that a kill cut short is removed."""
        self._file.seek(0)
        heading, whole_bytes = None, 0
        for number, line in enumerate(BytesIO(self._file.read()), 1):
            if not line.endswith(b"\n"):
                break
            whole_bytes += len(line)
            try:
                record = json.loads(line)
                if heading is None:
                    if (record["format"], record["version"]) != (FORMAT, VERSION):
                        raise ValueError
                    heading = record
                elif record == _FINISHED:
                    return None
                else:
                    self.score.add(Score.from_json(record))
                    self.digest = record["digest"]
            except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
                cause = f"this is not a line of a journal of version {VERSION}"
                raise InputError(cause, source=self.name, line=number) from None
        self._file.truncate(whole_bytes)
        return heading
