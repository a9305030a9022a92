"""Facets and vertices up to symmetry."""

from ..base import Core


class Orbits(Core):
    pass
