"""The largest things that a file may ask for. Each is checked before any memory is set aside."""

DIMENSION = 2_000  # of amb_space
DEGREE = 256  # of the minimal polynomial
EXPONENT = 10_000  # of the generator, or of ten in a decimal
DIGITS = 1_000_000  # of one number
ROWS = 10_000_000  # of one matrix
COEFFICIENTS = 250_000_000  # rows * columns * degree, summed over the file
MODULI = 100_000  # digits, of all distinct moduli together
EXPANSION = 1_000_000  # of expansion_degree
WEIGHT_DEGREE = 1_000  # of the polynomial
WEIGHT_NESTING = 50  # of its brackets
WEIGHT_BYTES = 100_000_000  # of its expanded form, and of all products on the way there


def digits_in_degree(degree: int) -> int:
    """The most digits in a coefficient of the minimal polynomial, or of a power of its root.

    A few characters can ask for these, and an inverse is ``degree**2`` times as long.
    """
    return min(DIGITS, 4 * DIGITS // degree**2)
