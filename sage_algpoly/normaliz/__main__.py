"""``python -m sage_algpoly.normaliz`` is the ``algpoly`` command."""

import sys

from .command import main

if __name__ == "__main__":
    sys.exit(main())
