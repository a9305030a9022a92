"""Hilbert bases, and what follows from them."""

from ..base import Core


class Monoids(Core):
    pass
