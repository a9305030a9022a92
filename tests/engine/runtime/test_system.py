"""The limits of a container count, as the files of either version of control groups state them."""

import os

import pytest

from sage_algpoly import options
from sage_algpoly.engine.runtime import system

MiB = 1 << 20


@pytest.fixture
def machine(monkeypatch, tmp_path):
    """Puts the process on a host with 64 cores and 8 GiB free, whose further files it writes."""

    def write(files):
        for name, text in ({"proc/meminfo": "MemAvailable: 8388608 kB"} | files).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")

    monkeypatch.setattr(system, "PROC", tmp_path / "proc")
    monkeypatch.setattr(system, "CGROUPS", tmp_path)
    monkeypatch.setattr(system, "_core_quotas", system._core_quotas.__wrapped__)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(options, "_threads", None)
    return write


@pytest.mark.parametrize(
    "files",
    [
        {
            "proc/self/cgroup": "0::/pod/job",
            "pod/job/memory.max": "max",
            "pod/memory.max": 1024 * MiB,
            "pod/memory.stat": f"anon {50 * MiB}\nfile {960 * MiB}\nshmem {900 * MiB}",
        },
        {
            "proc/self/cgroup": "4:memory:/hidden/by/the/container",
            "memory/memory.limit_in_bytes": 1024 * MiB,
            "memory/memory.stat": f"total_rss {50 * MiB}\ntotal_shmem {900 * MiB}",
        },
    ],
)
def test_files_in_a_tmpfs_take_memory_and_cached_files_do_not(files, machine):
    machine(files)
    assert system.free_memory() == (1024 - 900 - 50) * MiB


@pytest.mark.parametrize(
    ("group", "files", "threads"),
    [
        ("0::/", {"cpu.max": "200000 100000"}, 2),
        ("0::/", {"cpu.max": "max 100000"}, 64),
        ("0::/", {"cpu.max": "9900000 100000"}, 64),
        ("0::/a/b", {"a/b/cpu.max": "800000 100000", "a/cpu.max": "250000 100000"}, 3),
        ("3:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": 5000, "cpu/cpu.cfs_period_us": 100000}, 1),
        ("3:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000}, 64),
    ],
)
def test_a_quota_bounds_the_default_number_of_threads(group, files, threads, machine):
    machine({"proc/self/cgroup": group} | files)
    assert options.threads == threads


def test_without_a_proc_file_system_the_free_memory_is_known(machine, monkeypatch):
    psutil = pytest.importorskip("psutil")
    nearly_full = psutil.virtual_memory()._replace(available=7 * MiB)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: nearly_full)
    assert system.free_memory() == 7 * MiB and options.threads == 64
