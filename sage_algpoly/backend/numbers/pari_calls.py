"""Calls PARI so that no interrupt reaches it.

One that does can leave PARI unusable, or crash Sage. So signals wait for the end of a short call,
and a long one is made in a child process.
"""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from cypari2.handle_error import PariError
from flint import fmpq_poly, fmpz_poly
from sage.libs.pari import pari

from ...engine.kernels.signals import HeldSignals
from ...engine.numbers.field import bits
from ...engine.runtime.children import stoppable
from .scalars import flint_polynomial

Result = TypeVar("Result")

# Up to this degree, and this product of its square and the height, PARI needs about 0.1 s at most.
SMALL_DEGREE = 32
SMALL_SIZE = 30_000

_OUT_OF_MEMORY = ("stack overflows", "not enough memory")


def is_large(degree: int, polynomials: Iterable[fmpq_poly]) -> bool:
    """Whether work on these polynomials may be long, in a field of at most this degree."""
    return degree > SMALL_DEGREE or degree**2 * max(map(bits, polynomials)) > SMALL_SIZE


def with_pari(work: Callable[[], Result], description: str, may_be_long: bool) -> Result:
    """The result of ``work``, which must hold nothing of PARI's. Nor do its errors: they become
    a ``MemoryError`` or an ``ArithmeticError``."""

    def undisturbed() -> Result:
        with HeldSignals():
            try:
                return work()
            except PariError as error:
                message = str(error)
        is_memory = any(words in message for words in _OUT_OF_MEMORY)
        raise (MemoryError if is_memory else ArithmeticError)(f"{description}: {message}")

    return stoppable(undisturbed, description, may_be_long)


def to_pari(polynomial: fmpq_poly | fmpz_poly, variable: str) -> Any:
    rational = fmpq_poly(polynomial)
    numerator = pari([int(c) for c in rational.numer().coeffs()]).Polrev(variable)
    return numerator / int(rational.denom())


def from_pari(residue: Any) -> fmpq_poly:
    """A polynomial, or the one that stands for a residue."""
    return flint_polynomial(residue.lift().Vecrev())
