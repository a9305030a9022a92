"""Sets up the arithmetic of shadows (``kernels/shadow_rays.pyx``), and proves its zeros.

**Why a zero residue can be a proof.** A row vanishes on a ray exactly if one determinant does:
that of the row and a basis of the rows on the ray. It is an algebraic integer, so its norm is a
rational integer, and at most the product of Hadamard's bounds over all embeddings. If the
determinant vanishes modulo prime ideals whose primes have a larger product, then the norm is
divisible by that product (see ``primes``), and is therefore zero.

Often the first prime alone is that large. Then rows are dependent modulo it if and only if they
are dependent, and nothing is left to prove. Otherwise the kernel records each zero as a claim,
and further ideals confirm them all at the end. If a claim was false, then the first false one
was made while all before it was right, so its determinant is not zero, and it is refuted.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
from flint import arb, ctx, nmod_mat
from numpy.typing import NDArray

from ..kernels import modular
from ..kernels.rays import UnluckyPrime
from ..kernels.shadow_rays import ShadowRays
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.primes import PrimeIdeal, prime_ideals
from ..runtime.progress import Progress
from ..runtime.workers import Workers, watched_spans
from . import hard_signs

#: The relative error at which a ray's doubles are given up. Tests set 0, to switch floats off.
MAX_ERROR = 1 / 8

FIRST_LENGTH = 8  # of long numbers, in digits
FIXED_POINT_BITS = 620
CHUNK_PRODUCTS = 1 << 23


class Shadows:
    """The shadows of a system in the order of insertion, whose first rows are a basis.

    ``rows`` are in any coordinates, the smaller the better. ``coordinates`` has the same rows,
    up to positive factors, written in that basis.
    """

    def __init__(self, rows: Matrix, coordinates: Matrix, ideal: PrimeIdeal) -> None:
        self.rows = rows
        self.dim = rows.n_columns
        self._ideal = ideal
        self._residues = _in_first_basis(ideal.residues(rows.numerators), ideal.prime)
        self._norm_bound = _norm_bound(rows)
        proven = self._norm_bound < ideal.prime
        high, low = _double_doubles(coordinates)
        fixed, exact = hard_signs.fixed_rows(rows), partial(hard_signs.exact_sign, rows)
        lengths = hard_signs.lengths(self.dim, FIRST_LENGTH)
        self.rays = ShadowRays(
            high, low, self._residues, ideal.prime, proven, MAX_ERROR, fixed, lengths, exact
        )

    def prove_claims(self, workers: Workers) -> None:
        """Prove every zero that was claimed, or raise ``UnluckyPrime``."""
        bases, claims = self.rays.claims()
        if not len(claims):
            return
        claims = claims[np.argsort(claims[:, 0], kind="stable")]
        cost = self.dim + self.dim**3 * len(bases) // len(claims)
        chunks = [claims[span] for span in watched_spans(len(claims), CHUNK_PRODUCTS // cost)]

        def confirm(ideal: PrimeIdeal) -> bool:
            table = ideal.residues(self.rows.numerators)
            return all(
                workers.map(
                    lambda chunk: modular.determinants_vanish(table, bases, chunk, ideal.prime),
                    chunks,
                )
            )

        with Progress("proving zeros") as progress:
            for ideal in self._proving_ideals():
                if not confirm(ideal):
                    raise UnluckyPrime
                progress.advance()

    def _proving_ideals(self) -> Iterator[PrimeIdeal]:
        product = 1
        for ideal in prime_ideals(self.rows.field):
            if product > self._norm_bound:
                return
            product *= ideal.prime
            yield ideal

    def bases(self, incidence: Incidence) -> NDArray[np.int32]:
        """For each ray, ``dim - 1`` independent ones among the rows on it."""
        parts = [np.empty((0, self.dim - 1), dtype=np.int32)]
        cost = self.dim**2 * (self.dim + len(incidence.members) // max(len(incidence), 1))
        for span in watched_spans(len(incidence), CHUNK_PRODUCTS // cost):
            offsets = incidence.offsets[span.start : span.stop + 1]
            part = modular.select_bases(
                self._residues, offsets, incidence.members, self._ideal.prime
            )
            if part is None:
                raise UnluckyPrime
            parts.append(part)
        return np.concatenate(parts)


def _in_first_basis(residues: NDArray[np.uint64], prime: int) -> NDArray[np.uint64]:
    """Rows modulo a prime, written in the first of them. That changes no dependence among them."""
    dim = residues.shape[1]
    try:
        inverse = nmod_mat(residues[:dim].T.tolist(), prime).inv()
    except ZeroDivisionError:
        raise UnluckyPrime from None
    columns = np.array([int(x) for x in inverse.entries()], dtype=np.uint64).reshape(dim, dim)
    batches = watched_spans(len(residues), CHUNK_PRODUCTS // dim**2)
    return np.concatenate([modular.products(residues[batch], columns, prime) for batch in batches])


def _norm_bound(rows: Matrix) -> int:
    """A bound on the norm of every maximal minor of the numerators.

    An embedding that sends theta to ``z`` sends a row to a vector no longer than
    ``sum(w[k] * abs(z)**k)``, where ``w[k]`` bounds the length of the row of ``k``-th coefficients.
    """
    field, numerators = rows.field, rows.numerators
    longest = integers.total(integers.multiply(numerators, numerators), axis=1).max(axis=0).tolist()
    roots = field.conjugates()
    with ctx.workprec(64):
        lengths = [arb(square).sqrt() for square in longest]
        bound = arb(1)
        for root in roots:
            length, size = arb(0), root.abs_upper()
            for w in reversed(lengths):
                length = length * size + w
            bound *= length**rows.n_columns
        mantissa, exponent = map(int, bound.upper().man_exp())
    return mantissa << exponent if exponent >= 0 else (mantissa >> -exponent) + 1


def _double_doubles(rows: Matrix) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Positive multiples of the rows as sums ``high + low``, as exact as the kernel demands.

    The approximation is off by ``2**-110`` of an entry, the fixed point by ``2**-620``, and the
    rounding of ``low`` by ``2**-106`` of the entry.
    """
    high = np.empty(rows.numerators.shape[:2])
    low = np.empty_like(high)
    for span in watched_spans(len(rows), integers.BATCH // (rows.n_columns * rows.field.degree)):
        values = rows.field.approximate(rows.numerators[span], 110)[0].astype(object)
        sizes = [[largest.bit_length()] for largest in np.abs(values).max(axis=1)]
        fixed = (values << FIXED_POINT_BITS) >> np.array(sizes, dtype=object)
        high[span] = fixed
        low[span] = fixed - np.frompyfunc(int, 1, 1)(high[span])
    return np.ldexp(high, -FIXED_POINT_BITS), np.ldexp(low, -FIXED_POINT_BITS)
