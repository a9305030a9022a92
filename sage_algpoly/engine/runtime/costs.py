"""Estimates whether one call of FLINT lasts long enough to be worth a child process.

That is from some tenths of a second. The constants are fitted to measurements. They decide only
how soon an interrupt is obeyed, never a result. Lengths are in bits.
"""


def is_long_factoring(length: int) -> bool:
    """The search for the small factors of an integer."""
    return length > 40_000


def is_long_polynomial_factoring(degree: int, length: int) -> bool:
    return degree > 100 or degree**2 * length > 1 << 22


def is_long_root_search(degree: int, precision: int) -> bool:
    """For the complex roots of a polynomial."""
    return degree**2 * precision > 1 << 21


def is_long_splitting(degree: int) -> bool:
    """For the roots of a polynomial modulo a prime."""
    return degree > 400


class FieldCosts:
    """For the arithmetic modulo a monic polynomial, whose coefficients have these lengths."""

    def __init__(self, lengths: list[int]) -> None:
        self._degree, self._height = len(lengths) - 1, max(lengths)
        # About what a reduction adds: the degree times the length of a root.
        lower = enumerate(reversed(lengths[:-1]), 1)
        self._growth = max(self._degree * length // k for k, length in lower)

    def is_long_product(self, terms: int, length: int) -> bool:
        """The factors have this many terms and this length together. Multiplying is about linear.
        The division takes a step for each term of the quotient, on numbers that grow."""
        steps = max(terms - 1 - self._degree, 0)
        division = steps * (length + self._growth) * (1 + self._height / 512)
        return self._degree * (1700 * length + division) > 3e10

    def prefers_euclid(self, length: int) -> bool:
        """For an inverse. On long coefficients, the adjugate is faster."""
        return length < 100 + 20 * self._degree

    def is_long_inverse(self, length: int) -> bool:
        degree = self._degree
        norm = degree * (length + self._height + degree.bit_length())
        return degree * norm**2 > 2.5e10 if self.prefers_euclid(length) else degree * norm > 2e6


def is_long_matrix_product(products: int, length: int) -> bool:
    return products * (1 + length / 128) ** 1.5 > 5e7


def _elimination(shape: tuple[int, ...], length: int) -> float:
    """The steps, weighted by the words of a minor. A unit is about 2 ns."""
    rank = min(shape)
    words = 1 + rank * (length + rank.bit_length() / 2) / 64
    return rank * shape[0] * shape[1] * words**1.5


def is_long_echelon_form(shape: tuple[int, ...], length: int) -> bool:
    return _elimination(shape, length) > 1e8


def is_long_hermite_form(shape: tuple[int, ...], length: int) -> bool:
    return _elimination(shape, length) > 5e6


def is_long_hermite_transform(rows: int, length: int) -> bool:
    return rows**3 * length > 1e5


def is_long_lll(rank: int, length: int) -> bool:
    return rank**3 * length**2 > 5e9
