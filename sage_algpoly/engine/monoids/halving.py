"""Finds a Hilbert basis from constraints, by adding one inequality at a time.

This is Pottier's algorithm, with a stronger test for the pairs. Let ``M`` be the monoid so far,
modulo its units, and ``f`` the next form. It cuts ``M`` into the halves ``f >= 0`` and ``f <= 0``.
An element that is irreducible in its half is irreducible in ``M``, or it is a sum ``z = x + y``
with ``f(x) > 0 > f(y)``. Take such a sum with the least ``f(x) - f(y)``. Then no summand ``w`` of
``z`` has ``f(y) < f(w) < f(x)``, as ``w`` and ``z - w`` would be closer, or in one half. Call such
a ``w`` an *obstacle*. Summands of ``x`` or ``y`` in their own halves would be obstacles, so both
are irreducible. Conversely, a sum without an obstacle is irreducible, as a summand in its half
would be one. With ``w``, also ``z - w`` is an obstacle, and so are the irreducible parts of both.
So it is enough to look among the irreducible elements of at most half the degree.

The first forms are independent. Each is a positive ``g`` on some unit ``u`` of ``M``, and a
multiple of ``g`` on all. Then ``u`` joins the basis, and every other element starts with its two
values between ``-g`` and ``g``. Sums stay in that range, so they never need ``u``.

An element is known by its values, which the independent forms determine. As summands have no
larger level than their sum, elements above level 1 can be left out throughout.
"""

from collections.abc import Generator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..kernels.completion import VALUE_BITS, Completion
from ..linear import elimination, lattices
from ..numbers import integers
from ..numbers.integers import Integers
from ..runtime.workers import Workers, spans

Values: TypeAlias = NDArray[np.int32]
#: A method yields its steps of work, each about a nanosecond, and returns its result.
Method: TypeAlias = Generator[int, None, Integers]

ROUND_STEPS = 20_000  # what Python takes to start some work
PAIRS_AT_ONCE = 1 << 20  # in a chunk
CHUNKS_AT_ONCE = 32


def by_halving(supports: Integers, level: Integers | None, workers: Workers) -> Method:
    """The Hilbert basis of a pointed cone of full dimension; with a level, up to level 1.

    Raise ``OverflowError`` if a value on the way does not fit the kernel.
    """
    truncated, rank = level is not None, supports.shape[1]
    forms = supports if level is None else np.vstack([level, supports])
    yield 20 * ROUND_STEPS + 50 * rank * forms.size
    chosen = yield from _first_forms(forms, int(truncated))
    values = yield from _simplicial(forms[chosen], truncated, workers)
    inverse, denominator = _inverse(forms[chosen].T)

    def points() -> Integers:
        scaled = integers.matmul(values[:, :rank].astype(np.int64), inverse)
        return integers.array(scaled // integers.array([denominator]))

    waiting = np.delete(forms, chosen, axis=0)
    while len(waiting):
        yield 10 * ROUND_STEPS + 2 * len(values) * (waiting.size + rank * rank)
        columns = integers.matmul(points(), waiting.T)
        above, below = (columns > 0).sum(axis=0), (columns < 0).sum(axis=0)
        cutting = np.flatnonzero(below)
        if not len(cutting):
            break
        best = cutting[np.argmin((above * below)[cutting])]
        values = yield from _upper_half(values, columns[:, best], truncated, workers)
        waiting = waiting[cutting[cutting != best]]
    return points()


def _inverse(square: Integers) -> tuple[Integers, int]:
    """Numerators and their denominator."""
    both = np.hstack([square, lattices.identity(len(square))])
    form, denominator = elimination.integer_echelon(both)
    return form[:, len(square) :], denominator


def _first_forms(forms: Integers, pinned: int) -> Generator[int, None, NDArray[np.int64]]:
    """A basis among the forms, with the pinned ones first. No exchange lowers its determinant."""
    order = np.arange(len(forms))
    while True:
        coordinates, unit = elimination.integer_echelon(forms[order].T)
        pivots, sizes = (coordinates != 0).argmax(axis=1), np.abs(coordinates[pinned:])
        sizes[sizes == 0] = unit
        if not sizes.size or sizes.min() >= unit:
            return order[pivots]
        leaving, entering = divmod(int(sizes.argmin()), len(forms))
        pivots[pinned + leaving] = entering
        order = np.concatenate([order[pivots], np.delete(order, pivots)])
        yield 5 * ROUND_STEPS + 50 * len(pivots) * forms.size


def _simplicial(forms: Integers, truncated: bool, workers: Workers) -> Method:
    """The values of the Hilbert basis of the cone that independent forms cut out."""
    hermite = lattices.hermite_form(forms.T)  # its row k is the unit that form k takes away
    if integers.bits(hermite) > VALUE_BITS:
        raise OverflowError("a value has outgrown machine integers")
    inverse, denominator = _inverse(hermite)
    values = np.zeros((0, 0), dtype=np.int32)
    for k, step in enumerate(hermite.diagonal().tolist()):
        if step == 1 or not len(values):
            values = np.pad(values, ((0, 0), (0, 1)))
        else:  # a vector of values lies in the lattice if its product with the inverse is integral
            scaled = integers.matmul(values.astype(np.int64), inverse[:k, k : k + 1])[:, 0]
            least = integers.array(-scaled.astype(object) * step // denominator % step)
            both = np.vstack([values, values[least > 0]])
            column = np.concatenate([least, least[least > 0] - step])
            values = yield from _upper_half(both, column, truncated, workers)
        if k or step == 1 or not truncated:
            values = np.vstack([values, step * np.eye(1, k + 1, k, dtype=np.int32)])
    return values


def _upper_half(values: Values, column: Integers, truncated: bool, workers: Workers) -> Method:
    """The basis of the half on which a new form is not negative, with that form's column."""
    if integers.bits(column) > VALUE_BITS:
        raise OverflowError("a value has outgrown machine integers")
    parts = np.maximum(np.column_stack([column, -column]), 0).astype(np.int32)
    completion = Completion(np.hstack([values, parts]), truncated)
    while (new := completion.admit()).stop > new.start:
        chunks = spans(new.stop, PAIRS_AT_ONCE // new.stop, new.start)
        for group in spans(len(chunks), CHUNKS_AT_ONCE):
            steps = ROUND_STEPS
            for pairs, taken in workers.map(completion.sums, chunks[group]):
                completion.add(pairs)
                steps += 3 * taken + 400 * len(pairs)
            yield steps
    rows = completion.rows()
    return rows[rows[:, -1] == 0, :-1]
