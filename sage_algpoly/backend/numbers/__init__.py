"""Sage's numbers on their way into one real number field of the engine, and back.

Read ``conversion`` first. Sage's private attributes are used in these places only:

- ``expressions`` reads the graphs of AA and QQbar, and ``scalars`` their intervals, since every
  public way evaluates the graph first. It also takes GAP's own number from a universal cyclotomic.
- ``algebraic`` makes and reads elements of AA that know their field; no public way does.
- ``elements`` skips the coercions that would cost more than the arithmetic in a large table.
- ``towers`` reads the embedding of a tower, which Sage keeps only in the key of its factory.
"""

from .. import sage_library  # noqa: F401
from .bridges import Bridge
from .conversion import bridge_for, to_engine
from .embeddings import check_ring
from .foreign import native

__all__ = ["Bridge", "bridge_for", "check_ring", "native", "to_engine"]
