"""What the goals have found, for the output files to show. ``None`` stands for not computed."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq, fmpq_poly

from ..engine.linear.matrix import Matrix
from ..engine.numbers.field import Number

if TYPE_CHECKING:
    from ..engine.series.quasipolynomials import Quasipolynomial
    from ..engine.series.rational import Series


class FVector(NamedTuple):
    name: str
    is_truncated: bool
    counts: list[int]


class Volumes(NamedTuple):
    normalized: Number | None  # an irrational affine hull has none
    squared_euclidean: Number


class Closedness(NamedTuple):
    is_closed: bool
    unit_group_index: int = 1
    witness: Matrix | None = None


class Forms(NamedTuple):
    """A series in the forms that are printed."""

    series: Series
    fraction: tuple[fmpq_poly, list[int]] | None  # a numerator over factors ``1 - t**i``
    is_hsop: bool
    expansion: list[fmpq] | None
    quasipolynomial: Quasipolynomial | None
    highest: int | None  # how many of its coefficients are known, if not all
    is_period_too_long: bool


@dataclass
class Findings:
    n_lattice_points: int | None = None
    lattice_points: Matrix | None = None  # of level 1; for a polyhedron, the module generators
    some_point: Matrix | None = None  # one row, or none
    is_count_partial: bool = False  # the search stopped at that point
    module_rank: int | None = None

    hilbert_basis: Matrix | None = None  # for a polyhedron, that of its recession monoid
    over_original_monoid: Matrix | None = None
    closedness: Closedness | None = None
    class_group: tuple[int, list[int]] | None = None
    interior_generator: Matrix | None = None  # one row if the monoid is Gorenstein, else none
    ideal_closure: Matrix | None = None
    is_primary: bool | None = None
    ideal_multiplicity: int | None = None

    f_vectors: list[FVector] = field(default_factory=list)
    n_simplices: int | None = None
    determinant_sum: Number | None = None

    multiplicity: fmpq | None = None
    volumes: Volumes | None = None
    series: dict[str, Forms] = field(default_factory=dict)  # the Hilbert and the Ehrhart series
    weighted_series: Forms | None = None
    expected_degree: int = 0  # of its quasipolynomial
    virtual_multiplicity: fmpq | None = None
    integral: tuple[fmpq, fmpq] | None = None  # and the squared Euclidean volume of a lattice cell

    covering_faces: Matrix | None = None  # of the excluded ones
    group: list[str] = field(default_factory=list)  # its lines in the main file
    files: dict[str, Iterable[str]] = field(default_factory=dict)  # further ones, by suffix
