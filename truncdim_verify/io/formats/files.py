"""Safe writing: a file is either as it was or whole, and is never one that the command reads."""

import filecmp
import hashlib
import os
import stat
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from ...errors import NO_ROOM, InputError, NoRoomError

FilePath = str | os.PathLike[str]

_inputs: ContextVar[set[tuple[int, int]] | None] = ContextVar("inputs", default=None)


@contextmanager
def protecting_inputs() -> Iterator[None]:
    """Inside, no file that is read can be written over, under any of its names."""
    token = _inputs.set(set())
    try:
        yield
    finally:
        _inputs.reset(token)


def mark_input(path: FilePath, protected: bool = True) -> None:
    """The path `-` is standard input, which may be a file too."""
    inputs = _inputs.get()
    if inputs is not None and (identity := _identity(0 if os.fspath(path) == "-" else path)):
        (inputs.add if protected else inputs.discard)(identity)


def _identity(path: FilePath | int) -> tuple[int, int] | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def _refuse_input(path: FilePath) -> None:
    inputs = _inputs.get()
    if inputs and _identity(os.path.realpath(path)) in inputs:
        cause = "it is an input of this command, and would be lost; choose another name"
        raise InputError(f"cannot be written: {cause}", source=os.fspath(path))


@contextmanager
def atomic_path(path: FilePath) -> Iterator[Path]:
    """A path to write to, which takes the place of `path` if the block ends without an error."""
    given = Path(path)
    try:
        if given.exists() and not given.is_file():
            # A device or a pipe must be written to, never replaced.
            yield given
            return
        target = Path(os.path.realpath(given))
        draft = target.with_name(f".{target.name}.{os.getpid()}.part")
        try:
            yield draft
            # Replaying a finding writes it again, which loses nothing.
            if _identity(target) in (_inputs.get() or ()) and filecmp.cmp(draft, target, False):
                return
            _refuse_input(path)
            _sync(draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        kind = NoRoomError if error.errno in NO_ROOM else InputError
        raise kind(f"cannot be written: {error.strerror}", source=str(path)) from None


def require_writable(*paths: FilePath | None) -> None:
    """Find out before long work, and not after it. The paths are for different contents."""
    targets = set()
    for given in map(Path, filter(None, paths)):
        _refuse_input(given)
        target = Path(os.path.realpath(given))
        if given.is_dir():
            cause = "it is a directory"
        elif given.exists() and not given.is_file():
            continue
        elif not target.parent.is_dir():
            cause = "its directory does not exist"
        elif not os.access(target.parent, os.W_OK):
            cause = "its directory is read-only"
        elif target in targets:
            cause = "two outputs would go to this one file"
        else:
            targets.add(target)
            continue
        raise InputError(f"cannot be written: {cause}", source=str(given))


def write_atomically(path: FilePath, text: str | Iterable[str]) -> None:
    write_together({path: text})


def write_together(texts: Mapping[Any, str | Iterable[str] | None]) -> None:
    """No file changes until all are on the disk. One with no text is outdated, and is removed."""
    with ExitStack() as drafts:
        for path, text in texts.items():
            if text is None:
                continue
            draft = drafts.enter_context(atomic_path(path))
            with draft.open("w", encoding="utf-8", newline="\n") as file:
                file.writelines([text] if isinstance(text, str) else text)
            _sync(draft)
    for outdated in (Path(path) for path, text in texts.items() if text is None):
        if outdated.is_file():
            _refuse_input(outdated)
            outdated.unlink()


def _sync(path: Path) -> None:
    """A full disk may show only now."""
    if path.is_file():
        with path.open("rb") as written:
            os.fsync(written.fileno())


def short_digest(content: str) -> str:
    """For naming a file by its content, so that one run does not replace another's."""
    return hashlib.sha256(content.encode()).hexdigest()[:8]


def make_directory(path: FilePath) -> Path:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = f"cannot be made a directory: {error.strerror}"
        raise InputError(cause, source=str(path)) from None
    return Path(path)


def require_version(found: object, *known: int) -> None:
    """Of a stored file."""
    if isinstance(found, str) and found in map(str, known):
        raise InputError(f"the version is a number, so write {found} without the quotes")
    if found not in known:
        listed = " and ".join(map(str, known))
        raise InputError(f"it has version {found!r}, and only {listed} of this format can be read")
