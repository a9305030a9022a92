"""Draws the pictures of the README and of the manual's first page."""

import sys
from pathlib import Path

from sage.all import Polyhedron

from sage_algpoly import regular_polytope

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE.parents[1] / "notebooks"))

from drawing import GOLD, painted, png, schlegel, shaded  # noqa: E402

dodecahedron = regular_polytope([5, 3])
icosahedron = shaded(regular_polytope([3, 5]))
cell_120 = regular_polytope([5, 3, 3])
space = Polyhedron(eqns=[(-1, 0, 0, 0, 1)], backend="algpoly")
pictures = [
    icosahedron,
    painted((cell_120 & space).affine_hull_projection()),
    schlegel(cell_120),
    shaded((4 * dodecahedron).integral_hull(), GOLD),
]
(HERE / "polytopes.png").write_bytes(png(*pictures, width=8.8))
(HERE / "icosahedron.png").write_bytes(png(icosahedron))
