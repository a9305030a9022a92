# Visits the vectors sum(digits[i] * steps[i]) modulo a number, for 0 <= digits[i] < orders[i].
# The first digit runs fastest. Whichever digit rises, the vector changes by one addition.

from libc.stdint cimport int64_t

from .words cimport int128

cdef enum:
    MAX_STEPS = 62  # as each order is at least 2


ctypedef struct Walk:
    int64_t modulus  # below 2**62
    Py_ssize_t width, n_steps
    const int64_t *orders
    int64_t *point  # the caller's room for ``width`` residues,
    int64_t *moves  # and for MAX_STEPS rows of them
    int64_t digits[MAX_STEPS]


cdef inline int64_t add_multiple(int64_t a, int64_t k, int64_t b, int64_t modulus) noexcept nogil:
    """``(a + k * b) % modulus``, for residues."""
    if modulus < 0x7FFFFFFF:
        return (a + k * b) % modulus
    return <int64_t> ((a + <int128> k * b) % modulus)


cdef inline void begin(Walk *walk, int64_t position) noexcept nogil:
    """Given the steps in ``moves`` and a first vector in ``point``, go this many places on."""
    cdef int64_t modulus = walk.modulus, step, undone
    cdef Py_ssize_t i, j
    for i in range(walk.n_steps):
        walk.digits[i] = position % walk.orders[i]
        position //= walk.orders[i]
        for j in range(walk.width if walk.digits[i] else 0):
            step = walk.moves[i * walk.width + j]
            walk.point[j] = add_multiple(walk.point[j], walk.digits[i], step, modulus)
    for j in range(walk.width if walk.n_steps > 1 else 0):
        undone = 0  # by the lower digits, as they return to 0
        for i in range(walk.n_steps):
            step = walk.moves[i * walk.width + j]
            walk.moves[i * walk.width + j] = step - undone + (modulus if step < undone else 0)
            undone = add_multiple(undone, walk.orders[i] - 1, step, modulus)


cdef inline Py_ssize_t next_move(Walk *walk) noexcept nogil:
    """Count on, and return the digit that rises. There must be a further vector."""
    cdef Py_ssize_t i = 0
    while walk.digits[i] == walk.orders[i] - 1:
        walk.digits[i] = 0
        i += 1
    walk.digits[i] += 1
    return i


cdef inline void advance(Walk *walk) noexcept nogil:
    cdef const int64_t *move = walk.moves + next_move(walk) * walk.width
    cdef int64_t *point = walk.point
    cdef int64_t over, modulus = walk.modulus
    cdef Py_ssize_t j, width = walk.width
    for j in range(width):
        over = point[j] + move[j] - modulus
        point[j] = over + (modulus & (over >> 63))
