"""The largest things that a file may ask for. Each is checked before any memory is set aside."""

DIMENSION = 2_000  # of amb_space
DEGREE = 256  # of the minimal polynomial
EXPONENT = 10_000  # of the generator, or of ten in a decimal
DIGITS = 1_000_000  # of one number, and about those of a power of the generator
ROWS = 10_000_000  # of one matrix
COEFFICIENTS = 250_000_000  # rows * columns * degree, summed over the file
