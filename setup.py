"""Compiles the kernels. Everything else is declared in ``pyproject.toml``."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

KERNELS = Path("sage_algpoly/engine/kernels")

# The error bounds assume that every floating-point operation is rounded once, as written.
FLAGS = ["-O3", "-g0", "-ffp-contract=off", "-fno-fast-math"]

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
}


def extension(source):
    return Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        include_dirs=[str(KERNELS)],
        depends=[str(header) for header in KERNELS.glob("*.h")],
        extra_compile_args=FLAGS,
    )


class BuildAlsoInPlace(build_ext):
    """A Python that starts in this folder imports the package from here, not the installed one."""

    def run(self):
        super().run()
        if not self.inplace:
            self.copy_extensions_to_source()


if __name__ == "__main__":
    setup(
        ext_modules=cythonize(
            [extension(source) for source in sorted(KERNELS.glob("*.pyx"))],
            compiler_directives=DIRECTIVES,
        ),
        cmdclass={"build_ext": BuildAlsoInPlace},
        options={"build_ext": {"parallel": os.cpu_count()}},
    )
