"""Turns a list of millions of objects into a tuple without visiting them."""

from cpython.object cimport PyObject
from cpython.sequence cimport PySequence_Fast_ITEMS
from cpython.tuple cimport PyTuple_New
from cysignals.signals cimport sig_check
from libc.string cimport memcpy

from .interpreter cimport forget_items


def emptied_into_tuple(list items not None):
    """The tuple takes over the list's references.

    ``tuple(items)`` would count each up, and the list's end down again, both deaf to Ctrl-C.
    """
    result = PyTuple_New(len(items))
    sig_check()
    if items:
        memcpy(
            PySequence_Fast_ITEMS(result),
            PySequence_Fast_ITEMS(items),
            len(items) * sizeof(PyObject *),
        )
        forget_items(items)
    return result
