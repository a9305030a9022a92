"""What the system grants this process: cores and memory, inside a container too."""

import os
import resource
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

PROC = Path("/proc")
CGROUPS = Path("/sys/fs/cgroup")


def cores() -> int:
    """The cores on which the process may run, as far as it has the quota to keep them busy."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([allowed or 1, *_core_quotas()])


@cache
def _core_quotas() -> list[int]:
    quotas = []
    for folder, unified in _control_groups("cpu"):
        names = ["cpu.max"] if unified else ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
        with suppress(OSError, ValueError):  # no such group here, or no limit
            quota, period = map(int, " ".join((folder / n).read_text() for n in names).split())
            if quota > 0:
                quotas.append(-(-quota // period))
    return quotas


def free_memory() -> int:
    """The bytes that the process can still take; negative if it is over a limit."""
    return min([*_machine_and_process_limits(), *_container_limits()], default=sys.maxsize)


def _machine_and_process_limits() -> Iterator[int]:
    machine, process = _table(PROC / "meminfo"), _table(PROC / "self/status")
    with suppress(ValueError, OSError):
        yield os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    if "MemAvailable" in machine:
        yield machine["MemAvailable"] << 10
    else:
        with suppress(ImportError, OSError):
            import psutil

            yield psutil.virtual_memory().available
            process = {"VmSize": psutil.Process().memory_info().vms >> 10}
    for kind, used in (resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData"):
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            yield limit - (process.get(used, 0) << 10)


def _container_limits() -> Iterator[int]:
    """What each control group has left, if it gives up its cached files.

    Files in a tmpfs, and shared memory, have no disk to go back to.
    """
    for folder, unified in _control_groups("memory"):
        name = "memory.max" if unified else "memory.limit_in_bytes"
        held = ("anon", "shmem") if unified else ("total_rss", "total_shmem")
        with suppress(OSError, ValueError):  # no such group here, or no limit
            limit, used = int((folder / name).read_text()), _table(folder / "memory.stat")
            yield limit - sum(used.get(kind, 0) for kind in held)


def _control_groups(controller: str) -> Iterator[tuple[Path, bool]]:
    """The folders of our control group and of those above it, and whether they are of version 2."""
    with suppress(OSError):
        for line in (PROC / "self/cgroup").read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                root = CGROUPS / controller if controllers else CGROUPS
                group = Path(name.lstrip("/"))
                yield from ((root / above, not controllers) for above in (group, *group.parents))


def _table(path: Path) -> dict[str, int]:
    """The lines of a file that give a name and a number; none if it cannot be read."""
    try:
        lines = [line.split() for line in path.read_text().splitlines()]
    except OSError:
        return {}
    return {row[0].rstrip(":"): int(row[1]) for row in lines if row[1:] and row[1].isdigit()}
