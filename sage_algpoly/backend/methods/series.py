"""Hilbert and Ehrhart series."""

from ..base import Core


class Series(Core):
    pass
