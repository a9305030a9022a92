"""Hilbert bases, told by their size. Normaliz runs in each of its modes; 4ti2 needs constraints."""

import tempfile
from functools import partial
from itertools import combinations_with_replacement
from pathlib import Path
from random import Random
from typing import NamedTuple

from . import Workload
from .series import margins, squares


class Given(NamedTuple):
    """A cone, by its rays, by its inequalities, or by ``x >= 0`` and equations."""

    kind: str
    rows: list


def kunz(n):
    """``x[i] + x[j] >= x[i + j]``, for the residues modulo ``n`` but 0."""
    pairs = [(i, j) for i, j in combinations_with_replacement(range(1, n), 2) if (i + j) % n]
    rows = [[(k == i) + (k == j) - (k == (i + j) % n) for k in range(1, n)] for i, j in pairs]
    return Given("inequalities", rows)


def random_rays(count, dim, size):
    draw = Random(1).randint
    rays = [[draw(1, size), *(draw(-size, size) for _ in range(dim - 1))] for _ in range(count)]
    return Given("cone", rays)


def ours(given, stopwatch, threads):
    from sage.all import Polyhedron, identity_matrix

    import sage_algpoly

    sage_algpoly.options.threads = threads
    build, (kind, rows) = partial(Polyhedron, backend="algpoly"), given
    build(rays=random_rays(3, 3, 1000).rows).hilbert_basis()
    signs, forms = ([[0, *row] for row in part] for part in (identity_matrix(len(rows[0])), rows))
    with stopwatch.running():
        if kind == "cone_and_lattice":
            basis = sage_algpoly.normalization(rows)
        elif kind == "equations":
            basis = build(ieqs=signs, eqns=forms).hilbert_basis()
        else:
            basis = (build(rays=rows) if kind == "cone" else build(ieqs=forms)).hilbert_basis()
    return len(basis)


def normaliz(given, modes, stopwatch, threads):
    import PyNormaliz_cpp as nmz

    nmz.NmzSetNumberOfNormalizThreads(threads)
    with stopwatch.running():
        cone = nmz.NmzCone(**{given.kind: given.rows})
        nmz.NmzCompute(cone, ["HilbertBasis", *modes])
        basis = nmz.NmzResult(cone, "HilbertBasis")
    return len(basis)


def four_ti_two(given, stopwatch, threads):
    relation, sign = ("=", 1) if given.kind == "equations" else (">", 0)
    count, dim = len(given.rows), len(given.rows[0])
    tables = {"mat": given.rows, "rel": [[relation] * count], "sign": [[sign] * dim]}
    with tempfile.TemporaryDirectory() as folder:
        for suffix, rows in tables.items():
            lines = [" ".join(map(str, row)) for row in [(len(rows), len(rows[0])), *rows]]
            Path(folder, f"cone.{suffix}").write_text("\n".join(lines) + "\n")
        stopwatch.program("4ti2-hilbert", "-q", "cone", folder=folder)
        return int(Path(folder, "cone.hil").read_text().split()[0])


def _workload(name, given, size, quick=False):
    peers = {"Normaliz": partial(normaliz, given, [])}
    for mode in ("DualMode", "PrimalMode"):
        peers[f"Normaliz, {mode}"] = partial(normaliz, given, [mode])
    if given.kind in ("equations", "inequalities"):
        peers["4ti2"] = partial(four_ti_two, given)
    return Workload("Hilbert bases", f"{name}: basis", partial(ours, given), peers, size, quick)


WORKLOADS = [
    _workload("magic5", Given("equations", squares(5, True).equations), 4828, quick=True),
    _workload("ppi12", Given("equations", [[*range(1, 13), *range(-1, -13, -1)]]), 18_582),
    _workload("zerosum19", Given("equations", [[*range(1, 19), -19]]), 7935),
    _workload("kunz9", kunz(9), 6943),
    _workload("A543", Given("cone_and_lattice", margins(5, 4, 3).rays), 60),
    _workload("rays6", random_rays(12, 6, 9), None),
    _workload("rays3", random_rays(3, 3, 10**5), None),
]
