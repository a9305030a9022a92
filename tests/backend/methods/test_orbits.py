"""Facets and vertices up to symmetry, against whole hulls and published counts."""

import os
import random
import shutil
import signal
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, product
from pathlib import Path

import pytest
from base_rings import NUMBERS, algpoly
from sage.all import QQ, Permutation, PermutationGroup, QuadraticField, matrix, polytopes, vector

import sage_algpoly
from sage_algpoly.engine.runtime import progress
from sage_algpoly.engine.symmetry.decomposition import books, neighbours, planning, runs, turns

SAMPLES = Path(__file__).parent / "checkpoints"
R = QuadraticField(2, "r").gen()

#: settings under which small input takes each of the paths of large input
PATHS = {
    "hull": [],
    "turns": [(neighbours, "LEAST_SYMMETRIES", 0), (planning, "MOST_RIDGES", 0)],
}
PATHS["recursion"] = [*PATHS["turns"], (planning, "LEAST_EXCESS", 3)]
PATHS["all ridges"] = [*PATHS["recursion"], (books, "LISTING_COST", 0)]
PATHS["stabilizers"] = [*PATHS["recursion"], (books, "MOST_COSET_ENTRIES", 0)]
PATHS["handed back"] = [
    *PATHS["turns"],
    (neighbours, "MOST_RAYS", 0),
    (neighbours, "MOST_RIDGES", 6),
]
PATHS["guesses"] = [*PATHS["recursion"], (neighbours, "MAX_RANK", 0)]
PATHS["bad guesses"] = [*PATHS["turns"], (neighbours, "MAX_RANK", 0), (turns, "TOLERANCE", 0.5)]


def take(path, monkeypatch):
    for setting in PATHS[path]:
        monkeypatch.setattr(*setting)


def cuts(n):
    """The cut polytope of the complete graph."""
    sides = [set(side) for k in range(n) for side in combinations(range(n - 1), k)]
    edges = list(combinations(range(n), 2))
    return {"vertices": [[len(side & set(edge)) % 2 for edge in edges] for side in sides]}


def triangle_inequalities(n):
    """Those of its facets that have three terms: they define the metric polytope."""
    rows = algpoly(**cuts(n)).inequalities_list()
    return {"ieqs": [row for row in rows if sum(map(bool, row[1:])) == 3]}


def icosahedral_matrices():
    group = polytopes.icosahedron(backend="algpoly").automorphism_group(output="matrixlist")
    return {"vertices": [element[:3, :3].list() for element in group]}


def symmetric_points(rng, numbers):
    """Orbits under a random group of signed permutations of the coordinates."""
    dim = rng.randint(3, 5)
    while True:
        moves = [(rng.sample(range(dim), dim), rng.choices((1, 1, -1), k=dim)) for _ in range(2)]
        points = [tuple(rng.choices(numbers, k=dim)) for _ in range(rng.randint(1, 3))]
        for point in points:
            for order, signs in moves if len(points) <= 24 else ():
                if (
                    image := tuple(s * point[k] for k, s in zip(order, signs, strict=True))
                ) not in points:
                    points.append(image)
        if dim < len(set(points)) and len(points) <= 24:
            return points


def check(found, rows, members, generators):
    """Hold the result to the orbits of the sets ``members``, which go with the ``rows``."""
    orbit_of = {}
    for start in map(frozenset, members):
        if start not in orbit_of:
            orbit_of[start] = orbit = [start]
            for known in orbit:
                for image in (frozenset(g[i] for i in known) for g in generators):
                    if orbit_of.setdefault(image, None) is None:
                        orbit_of[image] = orbit
                        orbit.append(image)
    shown = [orbit_of[frozenset(members[rows.index(row)])] for row, _ in found]
    assert [size for _, size in found] == sorted(map(len, shown)) == list(map(len, shown))
    assert len({orbit[0] for orbit in shown}) == len(shown)
    assert sum(map(len, shown)) == len(rows)


def check_facets(P, group, found):
    members = [[v.index() for v in facet.incident()] for facet in P.inequalities()]
    check(found, P.inequalities_list(), members, [g.dict() for g in group.gens()])


@pytest.mark.parametrize("path", PATHS)
@pytest.mark.parametrize("seed", range(int(os.environ.get("ALGPOLY_ORBIT_SEEDS", 4))))
def test_facets_of_symmetric_polytopes_under_their_groups_and_subgroups(seed, path, monkeypatch):
    rng = random.Random(f"{seed} {path}")
    numbers = [(0, 1), (0, 1, 2), (0, 1, R), (0, 1, 10**9 + 7)][seed % 4]
    points = symmetric_points(rng, numbers)
    P = algpoly(points)
    group = P.automorphism_group("algebraic")
    subgroup = PermutationGroup([rng.choice(group.list()) for _ in range(2)], domain=group.domain())
    plain = P.facet_orbits(), P.facet_orbits(subgroup)
    take(path, monkeypatch)
    assert (P.facet_orbits(), P.facet_orbits(subgroup)) == plain
    assert algpoly(rng.sample(points, len(points))).facet_orbits() == plain[0]
    check_facets(P, group, plain[0])
    check_facets(P, subgroup, plain[1])
    singletons = [[k] for k in range(P.n_vertices())]
    check(
        P.vertex_orbits(subgroup),
        P.vertices_list(),
        singletons,
        [g.dict() for g in subgroup.gens()],
    )


@pytest.mark.parametrize("path", ["hull", "recursion"])
@pytest.mark.parametrize("seed", range(6))
def test_vertices_are_the_facets_of_the_polar(seed, path, monkeypatch):
    take(path, monkeypatch)
    Q = algpoly(symmetric_points(random.Random(seed), (0, 1, R if seed % 2 else 2)))
    Q = Q.affine_hull_projection()
    shift = vector(range(Q.dim()))
    normals = [vertex.vector() - Q.center() for vertex in Q.vertices()]
    P = algpoly(
        ieqs=[[1 - normal * shift, *normal, 0] for normal in normals], eqns=[[1] * (Q.dim() + 2)]
    )
    generators = [g.dict() for g in Q.automorphism_group("algebraic").gens()]
    found, own = P.vertex_orbits(), P.facet_orbits()
    members = [[h.index() - 1 for h in v.incident() if h.is_inequality()] for v in P.vertices()]
    check(found, P.vertices_list(), members, generators)
    check(own, P.inequalities_list(), [[k] for k in range(len(normals))], generators)


@pytest.mark.parametrize("ring", NUMBERS)
def test_a_prism_over_every_kind_of_ring(ring, monkeypatch):
    take("turns", monkeypatch)
    t = NUMBERS[ring]()
    P = algpoly([(x, y, z) for x, y in [(0, 0), (t, 0), (t, 1), (1, 5), (0, 1)] for z in (0, t)])
    check_facets(P, P.automorphism_group("algebraic"), P.facet_orbits())


@pytest.mark.parametrize("path", ["hull", "turns", "guesses"])
def test_cones_count_their_rays_and_inequalities_at_the_given_lengths(path, monkeypatch):
    take(path, monkeypatch)
    rays = [(R, 0, R), (0, R, R), (-R, 0, R), (0, -R, R)]
    for first, sizes in (rays[0], [4]), ((1, 0, 1), [2, 2]):
        C = algpoly(vertices=[(1, 2, 3)], rays=[first, *rays[1:]])
        assert [size for _, size in C.facet_orbits()] == sizes
        assert all(row in C.inequalities_list() for row, _ in C.facet_orbits())
        assert all(row in C.rays_list() for row, _ in C.vertex_orbits())
        D = algpoly(ieqs=[[-row[2], *row] for row in (first, *rays[1:])])
        assert [size for _, size in D.vertex_orbits()] == sizes
        assert all(row in D.rays_list() for row, _ in D.vertex_orbits())
    for scale, sizes in (1, [4]), (2, [2, 2]), (QQ(1) / 2, [2, 2]):
        rays = [(scale, 0, scale), (0, 1, 1), (-1, 0, 1), (0, -1, 1)]
        assert [size for _, size in algpoly(rays=rays).facet_orbits()] == sizes
    lopsided = algpoly(rays=[(-1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 5, 5), (-7, -1, 9)])
    assert sorted(row for row, _ in lopsided.facet_orbits([])) == sorted(
        lopsided.inequalities_list()
    )


@pytest.mark.parametrize("path", ["hull", "turns", "guesses"])
def test_the_smallest_polyhedra(path, monkeypatch):
    take(path, monkeypatch)
    with ThreadPoolExecutor(1) as executor:
        for P in algpoly([(0,), (2,)]), algpoly(ieqs=[(0, 1), (2, -1)]):
            assert [
                n for _, n in P.facet_orbits(None, executor) + P.vertex_orbits(None, executor)
            ] == [2, 2]
    for P in algpoly([(3,)], [(1,)]), algpoly(ieqs=[(-3, 1)]):
        assert (P.facet_orbits(), P.vertex_orbits()) == ([([-3, 1], 1)], [([1], 1)])
    assert (algpoly([(1, 2)]).facet_orbits(), algpoly([(1, 2)]).vertex_orbits()) == (
        [],
        [([1, 2], 1)],
    )
    assert algpoly(ieqs=[(-1, 0)]).facet_orbits() == algpoly(ambient_dim=2).vertex_orbits() == []


def test_redundant_points_and_inequalities_do_not_break_the_symmetry():
    corners = list(product((0, 4), repeat=3))
    assert algpoly([(1, 0, 0), *corners, (1, 2, 3), corners[0]]).facet_orbits()[0][1] == 6
    rows = algpoly(corners).inequalities_list()
    assert algpoly(ieqs=[(0, 1, 1, 0), *rows, (9, 1, 0, 0)]).vertex_orbits()[0][1] == 8


@pytest.mark.parametrize(
    "given",
    [
        {"vertices": [(0, 0), (1, 0)], "rays": [(0, 1)]},
        {"rays": [(0, 1)], "lines": [(1, 0)]},
        {"rays": [(0, 1), (1, 0), (-1, 0)]},
        {"ieqs": [(0, 1, 0), (0, 0, 1), (-1, 1, 1)]},
        {"ieqs": [(0, 1, 0)]},
        {"lines": [(1, 0)]},
    ],
)
def test_other_unbounded_polyhedra_are_refused(given):
    with pytest.raises(ValueError, match="only for polytopes and for pointed cones"):
        algpoly(**given).facet_orbits()


def test_a_group_may_be_written_in_several_ways():
    P = algpoly([(0, 0), (1, 0), (1, 1), (0, 1)])
    ways = [[[0, 3, 2, 1]], [[1, 4, 3, 2]], [Permutation((2, 4))], PermutationGroup([(2, 4)])]
    ways.append(PermutationGroup([(1, 3)], domain=range(4)))
    assert len({str(P.facet_orbits(group)) for group in ways}) == 1
    assert [size for _, size in P.facet_orbits(ways[0])] == [2, 2]


def test_a_group_that_does_not_act_is_refused_by_the_name_of_its_generator():
    P = algpoly([(0, 0), (2, 0), (1, 1), (0, 1)])
    with pytest.raises(ValueError, match=r"generator \(1,2,3,4\) does not act"):
        P.facet_orbits(PermutationGroup([[(1, 2, 3, 4)]]))
    for wrong in [0, 1, 2, 4, 3], [0, 1, 1, 3]:
        with pytest.raises(ValueError, match="is no permutation of the 4 vertices"):
            P.vertex_orbits([wrong])
    with pytest.raises(ValueError, match="could be a cycle"):
        P.facet_orbits([(1, 2, 3, 4)])
    for wrong in 5, "all", [1, 0, 2, 3], P.automorphism_group(output="matrix"):
        with pytest.raises(TypeError, match="must be a permutation group"):
            P.facet_orbits(wrong)
    with pytest.raises(TypeError, match="get_executor"):
        P.facet_orbits(executor=4)


@pytest.mark.parametrize(
    ("build", "count", "total"),
    [
        (lambda: cuts(7), 11, 116_764),
        (lambda: triangle_inequalities(6), 3, 544),
        (icosahedral_matrices, None, 240),
        (lambda: {"vertices": [s * e for e in (QQ**30).basis() for s in (1, -1)]}, 1, 2**30),
    ],
)
def test_known_counts_are_found_without_the_hull(build, count, total):
    P = algpoly(**(given := build()))
    found = P.vertex_orbits() if "ieqs" in given else P.facet_orbits()
    assert count in (None, len(found)) and sum(size for _, size in found) == total
    assert total < 1000 or not P._engine.is_dualized()


def test_a_facet_with_few_vertices_and_very_many_ridges_is_decomposed():
    """The free sum of 8 simplices of dimension 4 has 5**8 facets; a pyramid has one more."""
    simplex = [*(QQ**4).basis(), vector([-1] * 4)]
    base = matrix.block_diagonal([matrix(simplex)] * 8).rows()
    P = algpoly([*([*row, 0] for row in base), [0] * 32 + [1]])
    assert [size for _, size in P.facet_orbits()] == [1, 5**8]


def sample_polytope():
    return algpoly([(*cut[:-1], cut[-1] + R * cut[0]) for cut in cuts(6)["vertices"]])


def counted_tasks(monkeypatch):
    tasks, absorb = [], planning.Planner.absorb

    def count(self, task, outcome):
        tasks.append(task)
        absorb(self, task, outcome)

    monkeypatch.setattr(planning.Planner, "absorb", count)
    return tasks


def test_a_run_goes_on_from_a_file_that_is_torn_anywhere(tmp_path, monkeypatch):
    take("recursion", monkeypatch)
    P, path, tasks = sample_polytope(), tmp_path / "log", counted_tasks(monkeypatch)
    expected = P.facet_orbits(checkpoint=path)
    whole, work = path.read_bytes(), len(tasks)
    assert [size for _, size in expected] == [80, 96, 192]
    for end in [*range(0, len(whole), len(whole) // 4), len(whole) - 1, len(whole)]:
        path.write_bytes(whole[:end] + bytes(9) * (end > 200 and end % 2))
        tasks.clear()
        assert P.facet_orbits(checkpoint=str(path)) == expected
        assert end < len(whole) - 1 or len(tasks) <= len(whole) - end < work
        tasks.clear()
        assert (P.facet_orbits(checkpoint=path), tasks) == (expected, [])


@pytest.mark.parametrize("name", ["recursion", "stabilizers"])
def test_stored_checkpoints_are_taken_up_where_they_end(name, tmp_path, monkeypatch):
    take(name, monkeypatch)
    path, tasks = (
        shutil.copy(SAMPLES / f"format_1_{name}.orbits", tmp_path),
        counted_tasks(monkeypatch),
    )
    P = sample_polytope()
    found = P.facet_orbits(checkpoint=path)
    resumed = len(tasks)
    assert found == P.facet_orbits()
    assert 0 < resumed < len(tasks) - resumed
    check_facets(P, P.automorphism_group("algebraic"), found)


def test_representatives_stay_what_they_are():
    """Any would be right. But users print them, so these are the ones of the first release."""
    P = algpoly([p for p in product((-1, 0, 1), repeat=3) if p.count(0) == 1])
    assert P.facet_orbits() == [([1, 1, 0, 0], 6), ([2, 1, 1, 1], 8)]


def test_a_foreign_file_is_refused_and_left_alone(tmp_path):
    P, path = sample_polytope(), tmp_path / "log"
    P.facet_orbits(checkpoint=path)
    ours = path.read_bytes()
    algpoly(P.vertices_list()[::-1]).facet_orbits(checkpoint=path)
    for content, Q, group, message in [
        (ours, algpoly(**cuts(6)), None, "of another polyhedron"),
        (ours, P, [], "under another group"),
        (ours.replace(b"format 1", b"format 12"), P, None, "has format 12"),
        (b"notes", P, None, "is not a checkpoint"),
    ]:
        path.write_bytes(content)
        with pytest.raises(ValueError, match=message):
            Q.facet_orbits(group, checkpoint=path)
        assert path.read_bytes() == content


def test_two_runs_do_not_share_a_file(tmp_path, monkeypatch):
    P, path = sample_polytope(), tmp_path / "log"
    monkeypatch.setattr(runs, "complete", lambda *_: P.facet_orbits(checkpoint=path))
    with pytest.raises(ValueError, match="in use by another run"):
        P.facet_orbits(checkpoint=path)


@pytest.mark.parametrize("threads", [None, 2])
def test_an_interrupted_run_keeps_its_tasks(threads, tmp_path, monkeypatch):
    take("recursion", monkeypatch)
    P, path, tasks = sample_polytope(), tmp_path / "log", counted_tasks(monkeypatch)
    expected, work, plan = P.facet_orbits(), len(tasks), planning.Planner.plan
    tasks.clear()

    def interrupting(self):
        if len(tasks) >= work // 2:
            signal.raise_signal(signal.SIGINT)
        return plan(self)

    with monkeypatch.context() as patch, ThreadPoolExecutor(2) as pool:
        patch.setattr(planning.Planner, "plan", interrupting)
        with pytest.raises(KeyboardInterrupt):
            P.facet_orbits(executor=threads and pool, checkpoint=path)
    tasks.clear()
    assert P.facet_orbits(checkpoint=path) == expected
    assert len(tasks) < work


def test_the_bar_counts_orbits_done_and_found(monkeypatch, capsys):
    monkeypatch.setattr(progress, "PATIENCE", 0)
    monkeypatch.setattr(sage_algpoly.options, "progress", True)
    counts, advance = [], progress.Progress.advance

    def watch(self, amount=1):
        advance(self, amount)
        if "orbits" in self._description:
            counts.append((self._done, self._total))

    monkeypatch.setattr(progress.Progress, "advance", watch)
    algpoly(**cuts(7)).facet_orbits()
    assert counts == sorted(counts) and counts[0][0] == 0 and counts[-1] == (11, 11)
    assert "orbits done, of those found" in capsys.readouterr().err


def test_a_cluster_that_loses_a_worker_gives_the_serial_result(monkeypatch):
    distributed = pytest.importorskip("distributed")
    P = algpoly(**cuts(7))
    expected, absorb, killed = P.facet_orbits(), planning.Planner.absorb, []
    monkeypatch.setattr(runs, "EXECUTOR_WORK", 1)
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, **options) as cluster,
        cluster.get_client() as client,
    ):
        processes = client.run(os.getpid)

        def kill_a_busy_worker(self, task, outcome):
            absorb(self, task, outcome)
            busy = [] if killed else [name for name, keys in client.processing().items() if keys]
            if busy:
                killed.append(processes[busy[0]])
                os.kill(killed[0], signal.SIGKILL)

        monkeypatch.setattr(planning.Planner, "absorb", kill_a_busy_worker)
        assert P.facet_orbits(executor=client.get_executor()) == expected
    assert killed
