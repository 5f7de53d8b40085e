"""A temporary directory that goes even if its maker is killed."""

import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

from ...errors import UndecidedError
from .child import describe_error

# Its input closes when the maker ends. Workers die at the same moment, and may write once more.
_JANITOR = 'cat; rm -rf -- "$1"; sleep 1; rm -rf -- "$1"'


@contextmanager
def scratch_directory() -> Iterator[str]:
    try:
        path = tempfile.mkdtemp(prefix="truncdim-")
    except OSError as error:
        raise UndecidedError(describe_error(error)) from None
    with subprocess.Popen(
        ["/bin/sh", "-c", _JANITOR, "janitor", path],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    ) as janitor:
        try:
            yield path
        finally:
            shutil.rmtree(path, ignore_errors=True)
            janitor.kill()
