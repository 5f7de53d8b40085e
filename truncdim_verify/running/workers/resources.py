"""The cores and the memory that workers may take, within any container or batch job.

Linux applies the limits of a process's control group and of every group above it.
"""

import math
import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path, PurePosixPath

SHARE_OF_FREE_MEMORY = 0.8
PROCESS = Path("/proc/self")
# A limit, the use that counts against it, and the part of that use which is only a cache.
_MEMORY_FILES = (
    ("memory.max", "memory.current", "inactive_file"),
    ("memory.high", "memory.current", "inactive_file"),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
)


def available_cores() -> int:
    """A quota is rounded down, since a throttled subject would seem to time out."""
    if hasattr(os, "sched_getaffinity"):
        cores = len(os.sched_getaffinity(0))
    else:
        cores = os.cpu_count() or 1
    return max(1, int(min(cores, _core_quota(PROCESS))))


def usable_bytes() -> int:
    import psutil

    free = psutil.virtual_memory().available
    for group in _groups(PROCESS, "memory"):
        words = _words(group / "memory.stat")
        statistics = dict(zip(words[::2], words[1::2], strict=False))
        for limit_file, use_file, cached in _MEMORY_FILES:
            limit, use = _words(group / limit_file), _words(group / use_file) or ["0"]
            if limit and limit[0].isdigit():
                free = min(free, int(limit[0]) - int(use[0]) + int(statistics.get(cached, 0)))
    return max(0, int(SHARE_OF_FREE_MEMORY * free))


@cache
def _core_quota(process: Path) -> float:
    quota = math.inf
    for group in _groups(process, "cpu"):
        first_version = _words(group / "cpu.cfs_quota_us") + _words(group / "cpu.cfs_period_us")
        match _words(group / "cpu.max") or first_version:
            case [allowed, period] if allowed.isdigit():
                quota = min(quota, int(allowed) / int(period))
    return quota


def _groups(process: Path, controller: str) -> Iterator[Path]:
    """The directory of the process's group, and of each group above it that can be seen."""
    own = {}
    for line in _text(process / "cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            own["cgroup" if controllers else "cgroup2"] = PurePosixPath(path)
    for line in _text(process / "mountinfo").splitlines():
        fields = line.split()
        root, mounted_at, kind, options = fields[3], fields[4], fields[-3], fields[-1].split(",")
        if kind in own and (kind == "cgroup2" or controller in options):
            # A container sees its own group as the top of the mount.
            below = own[kind].relative_to(root).parts if own[kind].is_relative_to(root) else ()
            yield from (Path(mounted_at, *below[:depth]) for depth in range(len(below) + 1))


def _words(path: Path) -> list[str]:
    return _text(path).split()


def _text(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except TimeoutError:  # That is the caller's timer, not the file.
        raise
    except OSError:
        return ""
