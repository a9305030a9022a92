"""Sage's numbers on their way into one real number field of the engine, and back."""

from .. import sage_library  # noqa: F401
from .bridges import Bridge
from .conversion import bridge_for, to_engine
from .rings import check_ring

__all__ = ["Bridge", "bridge_for", "check_ring", "to_engine"]
