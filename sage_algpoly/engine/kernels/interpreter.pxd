"""All that the kernels use of CPython beyond its documented interface."""

cdef extern from "Python.h":
    """
    #define forget_items(list) Py_SET_SIZE((PyVarObject *)(list), 0)
    """
    # int.from_bytes, without a bytes object for each integer. It is public only from Python 3.13.
    object int_from_bytes "_PyLong_FromByteArray"(
        const unsigned char* data, size_t size, int little, int signed
    )
    # Empties a list and keeps its references. No public function does that without visiting each.
    void forget_items(object items)
