"""Atomic writing: a file is either as it was, or whole."""

import hashlib
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import InputError


@contextmanager
def atomic_path(path: str | os.PathLike[str]) -> Iterator[Path]:
    """A path to write to, which takes the place of `path` if the block ends without an error."""
    given = Path(path)
    try:
        if given.exists() and not given.is_file():
            # A device or a pipe must be written to, never replaced.
            yield given
            return
        target = given.resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}.part")
        try:
            yield draft
            with draft.open("rb") as written:
                os.fsync(written.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", source=str(path)) from None


def require_writable(path: str | os.PathLike[str]) -> None:
    """Find out before long work, and not after it."""
    given = Path(path)
    if given.is_dir() or not given.parent.is_dir():
        cause = "it is a directory" if given.is_dir() else "its directory does not exist"
        raise InputError(f"cannot be written: {cause}", source=str(path))


def write_atomically(path: str | os.PathLike[str], text: str | Iterable[str]) -> None:
    with atomic_path(path) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines([text] if isinstance(text, str) else text)


def short_digest(content: str) -> str:
    """For naming a file by its content, so that one run does not replace another's."""
    return hashlib.sha256(content.encode()).hexdigest()[:8]


def make_directory(path: str | os.PathLike[str]) -> Path:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"cannot be made a directory: {error.strerror}", source=str(path)
        ) from None
    return Path(path)
