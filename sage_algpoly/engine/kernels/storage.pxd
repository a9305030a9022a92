# Memory that grows without the GIL. A failed allocation raises MemoryError and loses nothing.

from libc.stdint cimport int32_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy


cdef inline int resize(void* address_of_pointer, size_t size) except -1 nogil:
    cdef void* moved = realloc((<void**>address_of_pointer)[0], size + 1)
    if moved == NULL:
        with gil:
            raise MemoryError(f"the polyhedron is too large: no room for {size} bytes")
    (<void**>address_of_pointer)[0] = moved
    return 0


ctypedef struct List:  # all zero bytes make an empty one
    int32_t* items
    Py_ssize_t size
    Py_ssize_t capacity


cdef inline int make_room(List* a, Py_ssize_t size) except -1 nogil:
    if size > a.capacity:
        size = max(size, a.capacity + a.capacity // 2 + 4)
        resize(&a.items, size * sizeof(int32_t))
        a.capacity = size
    return 0


cdef inline int append(List* a, int32_t item) except -1 nogil:
    make_room(a, a.size + 1)
    a.items[a.size] = item
    a.size += 1
    return 0


cdef inline int extend(List* a, const int32_t* items, Py_ssize_t count) except -1 nogil:
    if count:
        make_room(a, a.size + count)
        memcpy(a.items + a.size, items, count * sizeof(int32_t))
        a.size += count
    return 0


cdef inline void release(List* a) noexcept nogil:
    free(a.items)
    a.items, a.size, a.capacity = NULL, 0, 0


cdef inline bint holds(const int32_t* ascending, Py_ssize_t count, int32_t item) noexcept nogil:
    cdef Py_ssize_t half
    while count > 1:
        half = count // 2
        ascending += half if ascending[half] <= item else 0
        count -= half
    return count == 1 and ascending[0] == item


cdef inline object as_array(const List* a):
    import numpy
    return numpy.frombuffer(bytearray((<char*>a.items)[:a.size * sizeof(int32_t)]), numpy.int32)
