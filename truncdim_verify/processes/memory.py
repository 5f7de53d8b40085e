"""How much memory workers may take before the system would start killing processes."""

from pathlib import Path

SHARE_OF_FREE_MEMORY = 0.8
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def usable_bytes() -> int:
    import psutil

    free = psutil.virtual_memory().available
    for path in _CONTAINER_LIMITS:
        try:
            free = min(free, int(Path(path).read_text()))
        except (OSError, ValueError):
            continue
    return int(SHARE_OF_FREE_MEMORY * free)
