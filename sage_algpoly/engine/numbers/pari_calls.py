"""Calls PARI so that no interrupt reaches it.

One that does can leave PARI unusable, or crash Sage. So signals wait for the end of a short call,
and a long one is made in a child process.
"""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from cypari2 import Pari, PariError
from flint import fmpq, fmpq_poly, fmpz_poly

from ..kernels.signals import HeldSignals
from ..runtime.children import stoppable
from .field import bits

Result = TypeVar("Result")

# Up to this degree, and this product of its square and the height, PARI needs about 0.1 s at most.
SMALL_DEGREE = 32
SMALL_SIZE = 30_000

pari = Pari(1 << 20, 1 << 30)  # one library with Sage's, whose stack these sizes leave as it is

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
    coefficients = residue.lift().Vecrev()
    return fmpq_poly([fmpq(int(c.numerator()), int(c.denominator())) for c in coefficients])
