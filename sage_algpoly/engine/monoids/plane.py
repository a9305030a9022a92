"""The Hilbert basis of a cone of rank 2, by the continued fraction of Hirzebruch and Jung.

From one ray to the other, two neighbours ``u, w`` in the basis have the determinant 1, and the next
element is the first ``b*w - u`` in the cone. Where ``b`` is 2, the boundary goes straight on, so
one division finds a whole edge. The work follows the length of the input and of the output.
"""

import numpy as np

from ..linear import lattices
from ..numbers import integers
from ..numbers.integers import Integers
from ..runtime import memory


def plane_basis(rays: Integers) -> Integers:
    """Given two primitive rays. They and the result are in the standard lattice."""
    first, last = rays.astype(object)
    form, _ = lattices.hermite_transform(rays[:1].T)
    x, y = form[0].tolist()  # so that x * first[0] + y * first[1] == 1
    sign = 1 if first[0] * last[1] > first[1] * last[0] else -1
    # The height of a vector over the last ray is ``sign`` times its determinant with it.
    point, before = first, -sign * np.array([-y, x], dtype=object)
    height, earlier = (sign * (v[0] * last[1] - v[1] * last[0]) for v in (point, before))
    edges = []
    while height:
        memory.watch()
        b = -(-earlier // height)
        step, drop = (b - 1) * point - before, earlier - (b - 1) * height
        count = height // drop
        edges.append((point, step, count))
        point, height = point + count * step, height - count * drop
        before, earlier = point - step, height + drop
    entry = 8 if integers.bits(rays) < integers.WORD_BITS else 48 + integers.bits(rays) // 7
    memory.require(10 * entry * sum(count for *_, count in edges), "the Hilbert basis")
    return np.vstack([*(_edge(*edge) for edge in edges), rays[1:]])


def _edge(start: Integers, step: Integers, count: int) -> Integers:
    multiples = integers.multiply(np.arange(count)[:, None], integers.array(step)[None])
    return integers.add(multiples, integers.array(start)[None])
