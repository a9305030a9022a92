"""The mathematics of algebraic polyhedra. It is private, and it never imports Sage.

Its floors are listed in ``doc/contributing.rst``. Importing it loads FLINT and NumPy, each in the
one way that is safe beside Sage.
"""

from .runtime import libraries

libraries.load()
