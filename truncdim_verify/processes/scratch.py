"""A temporary directory that goes even if its maker is killed."""

import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

# Its input closes when the maker ends. Workers die at the same moment, and may write once more.
_JANITOR = 'cat; rm -rf -- "$1"; sleep 1; rm -rf -- "$1"'


@contextmanager
def scratch_directory() -> Iterator[str]:
    path = tempfile.mkdtemp(prefix="truncdim-")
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
