"""The class group of a normal monoid, and whether it is Gorenstein.

The primitive support forms are the valuations of the prime divisors. So the class group is the
cokernel of the map that they make (Chouinard). The interior points are those on which all of them
are positive. They are one point plus the monoid if and only if all forms are 1 on that point.
"""

import numpy as np

from ..cones.cone import Cone
from ..cones.standard_form import supports_of
from ..linear.lattices import Lattice
from ..numbers import integers
from ..numbers.integers import Integers
from ..runtime import costs
from ..runtime.children import stoppable
from .standard import bare_form, lifted, solution_of_ones


def class_group(cone: Cone) -> tuple[int, list[int]]:
    """Its rank, and the orders of its finite cyclic factors, of which each divides the next."""
    supports = supports_of(bare_form(cone).cone)
    square = Lattice.generated_by(supports).basis
    smith = stoppable(
        lambda: integers.from_flint(integers.to_flint(square).snf()),
        "finding a Smith form",
        costs.is_long_hermite_form(square.shape, integers.bits(square)),
    )
    return len(supports) - len(square), [k for k in smith.diagonal().tolist() if k > 1]


def generator_of_interior(cone: Cone) -> Integers | None:
    """The point whose sums with the monoid are the interior points; none unless Gorenstein."""
    form = bare_form(cone)
    if not form.cone.ambient_dim:
        return np.zeros(cone.ambient_dim, dtype=np.int64)
    solution = solution_of_ones(supports_of(form.cone))
    if solution is None or solution[1] != 1:
        return None
    return lifted(form, solution[0][None])[0]
