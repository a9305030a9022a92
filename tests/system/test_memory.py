"""Too large a job raises ``MemoryError`` and Sage lives on; small jobs leave nothing behind."""

import gc
import multiprocessing
import resource
import sys
from pathlib import Path

import pytest
from base_rings import NUMBERS, algpoly
from goals import GOALS, LARGE_WORK
from sage.all import QQ, libgap

from sage_algpoly.engine.runtime import memory

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")

c = NUMBERS["cubic"]()


def size_and_resident():
    pages = Path("/proc/self/statm").read_text().split()[:2]
    return [int(count) * resource.getpagesize() for count in pages]


def run_under_a_cap(name):
    work = LARGE_WORK[name]()
    # Memory that earlier tests have freed is still the process's, and would not count.
    size, ballast = size_and_resident()[0], []
    while size_and_resident()[0] < size + (4 << 20):
        ballast.append(bytearray(1 << 16))
    _, most = resource.getrlimit(resource.RLIMIT_AS)
    cap = size_and_resident()[0] + memory.RESERVE + (30 << 20)
    resource.setrlimit(resource.RLIMIT_AS, (cap, most))
    with pytest.raises(MemoryError):
        work()
    assert algpoly([(0, 0), (c, 0), (0, 2)]).volume() == c


@pytest.mark.parametrize("name", LARGE_WORK)
def test_work_beyond_a_cap_on_memory_raises_and_sage_lives_on(name):
    child = multiprocessing.get_context("fork").Process(target=run_under_a_cap, args=(name,))
    child.start()
    child.join()
    assert child.exitcode == 0


def test_ten_thousand_small_polyhedra_leak_nothing():
    # Sage keeps the last posets and point configurations, up to a fixed number.
    goals = [GOALS[goal] for goal in GOALS if goal not in ("face lattice", "placing", "pulling")]

    def use(numbers):
        for n in numbers:
            t = 1 + (c if n % 5 == 0 else QQ(1)) / (n + 2)
            polygon = algpoly([(0, 0), (t, 0), (0, t), (1, 1)])
            if n % 49 == 0:
                goals[n // 49 % len(goals)](polygon)
            if n % 500 == 0:
                libgap.collect()  # or GAP would let its garbage grow
        gc.collect()
        return len(gc.get_objects()), sys.getallocatedblocks(), size_and_resident()[1]

    before, after = use(range(1000)), use(range(1000, 11_000))
    objects, blocks, resident = (b - a for a, b in zip(before, after, strict=True))
    assert objects < 2000 and blocks < 5000 and resident < 4 << 20
