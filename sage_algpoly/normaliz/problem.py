"""What an input file means: one cone, with its lattice and its forms, in Normaliz's coordinates.

Inhomogeneous input gets one more coordinate, the last, and stands for the section of the cone
on which that coordinate is 1.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..engine.cones import cuts
from ..engine.cones.cone import Cone
from ..engine.cones.descriptions import System
from ..engine.cones.lattice_data import LatticeData, with_open_facets
from ..engine.linear import elimination
from ..engine.linear.forms import cleared, divided, unit_form
from ..engine.linear.lattices import Lattice, integer_kernel
from ..engine.linear.matrix import Matrix
from ..engine.numbers.integers import Integers
from .reading import input_types as types
from .reading.input_types import Blocks
from .reading.numerals import NamedField
from .reading.parser import InputFile


@dataclass(frozen=True)
class Problem:
    """The cone has the file's grading, and its dehomogenization as the level."""

    numbers: NamedField
    cone: Cone
    generators: System | None  # those of the file, unless constraints cut some of them off
    constraints: System
    excluded: Matrix  # the forms of the faces that a semi-open polyhedron lacks
    monoid: Integers | None = None  # the generators of the original monoid, if there is one
    axes: Matrix | None = None  # the factors that made a rational lattice integral
    is_toric_ring: bool = False  # the coordinates are ours, so the monoid is listed

    @property
    def is_algebraic(self) -> bool:
        """Whether the file names a field, which changes Normaliz's wording and norming."""
        return bool(self.numbers.letter)

    def derived(self, cone: Cone) -> Problem:
        """The problem of another cone, as if a file gave just its generators."""
        nothing = Matrix.zero(cone.field, 0, cone.ambient_dim)
        generators = cone.given_generators
        monoid = None if self.is_algebraic else _monoid(generators, cone.lattice)
        return Problem(self.numbers, cone, generators, System.of(nothing), nothing, monoid)


def problem_of(file: InputFile) -> Problem:
    """Raise ``InputError`` if the file contradicts itself."""
    blocks = Blocks(file)
    problem = _toric_ring(blocks) if "normal_toric_ideal" in file else _problem(blocks)
    cone = problem.cone
    if cone.grading is not None and cone.level is None and not _is_positive(cone.grading, cone):
        word = blocks.given("grading", "total_degree", "polytope")[0]
        wanted = "a grading that is positive on the extreme rays, and zero on the maximal subspace"
        raise file.error(word, f"expected {wanted}")
    return problem


def _problem(blocks: Blocks) -> Problem:
    file, level, grading = blocks.file, blocks.dehomogenization(), blocks.grading()
    generators, excluded = blocks.generators(), blocks.rows(*types.EXCLUDED)
    constraints = blocks.constraints(may_imply_orthant=generators is None)
    lattice, span = _lattice(blocks)
    # The equations of its span are all that a saturated lattice adds.
    sublattice = lattice if lattice and lattice.index() > 1 else None
    spanned = None if generators is None else _spanned(blocks, generators)
    first, kept = _intersection(spanned, constraints.joined(span))
    cone = first
    if added := System(blocks.rows(*types.ADDED_RAYS), blocks.rows("add_subspace")):
        spanned = Cone.from_generators(*(kept or cuts.minimal_generators(first)).joined(added))
        constraints = System.of(Matrix.stack(excluded, *([] if level is None else [level])))
    more = System(blocks.rows(*types.ADDED_INEQUALITIES), blocks.rows(*types.ADDED_EQUATIONS))
    if added or more:
        constraints = constraints.joined(more)
        cone, kept = _intersection(spanned, constraints.joined(span))
        if not (file.numbers.letter or level or grading):
            grading = _inherited_grading(replace(first, sublattice=sublattice), cone)
    monoid = None if file.numbers.letter else _monoid(kept, lattice)
    if "open_facets" in file:
        kept = _with_open_facets(blocks, kept)
        cone = Cone.from_generators(*kept)
    cone = replace(cone, sublattice=sublattice, grading=grading, level=level)
    return Problem(file.numbers, cone, kept, constraints, excluded, monoid, blocks.axes)


def _spanned(blocks: Blocks, generators: System) -> Cone:
    """Normaliz trusts precomputed data. We take the generators, and check the hyperplanes."""
    cone = Cone.from_generators(*generators)
    if "extreme_rays" in blocks.file and "support_hyperplanes" in blocks.file:
        supports = blocks.rows("support_hyperplanes")
        if (at_infinity := blocks.dehomogenization()) is not None:
            supports = Matrix.stack(supports, at_infinity)
        if not cuts.has_supports(cone, supports):
            message = "expected the support hyperplanes of the cone that extreme_rays generates"
            raise blocks.file.error("support_hyperplanes", message)
    return cone


def _intersection(spanned: Cone | None, constraints: System) -> tuple[Cone, System | None]:
    """The cone, and the generators if they are still its own. ``None`` stands for all of space."""
    if spanned is None:
        return Cone.from_constraints(*constraints), None
    assert spanned.given_generators is not None
    if cuts.satisfy(spanned.given_generators, constraints):
        return spanned, spanned.given_generators
    return cuts.cut(spanned, constraints), None


def _is_positive(grading: Matrix, cone: Cone) -> bool:
    return cuts.satisfy(cuts.minimal_generators(cone), System.of(grading), strictly=True)


def _inherited_grading(first: Cone, changed: Cone) -> Matrix | None:
    """As in Normaliz, additions keep an implicit grading for as long as it is positive."""
    lattices = LatticeData(first)
    if (grading := lattices.implicit_grading()) is None or not _is_positive(grading, changed):
        return None
    return divided(grading, lattices.divisor(grading))


def _lattice(blocks: Blocks) -> tuple[Lattice | None, System]:
    """The lattice, if it may be a proper one, and the equations of the space that it spans."""
    file, lattice, equations = blocks.file, None, blocks.rows()
    if len(generators := blocks.lattice_generators()):
        if file.numbers.letter or "saturation" in file:
            equations = elimination.kernel(generators)
        else:
            lattice = Lattice.generated_by(cleared(generators))
            equations = Matrix.from_integers(generators.field, integer_kernel(lattice.basis))
    if len(congruences := blocks.congruences()):
        lattice = lattice or Lattice.standard(file.dim)
        lattice = lattice.congruent(congruences[:, :-1], congruences[:, -1])
    return lattice, System(equations[:0], equations)


def _monoid(generators: System | None, lattice: Lattice | None) -> Integers | None:
    """The generators without their denominators, if these are lattice points."""
    if generators is None:
        return None
    rays, lines = generators
    points = cleared(Matrix.stack(rays, lines, -lines))
    is_inside = lattice is None or lattice.is_standard() or lattice.holds(points).all()
    return points if is_inside else None


def _with_open_facets(blocks: Blocks, generators: System | None) -> System:
    file = blocks.file
    rays = generators.one_sided if generators else unit_form(file.numbers.field, file.dim)
    if len(blocks.rows("vertices")) > 1 or len(elimination.echelon(rays)[1]) < len(rays):
        raise file.error("open_facets", "expected independent rays, and at most one vertex")
    is_open = file.matrices["open_facets"].support()[0, : len(rays) - 1]
    return System.of(with_open_facets(rays, is_open))


def _toric_ring(blocks: Blocks) -> Problem:
    """The monoid that the unit vectors generate, modulo the relations and modulo torsion."""
    from ..engine.monoids.presentations import form_with_values, presented_monoid

    file, relations = blocks.file, blocks.rows("normal_toric_ideal")
    monoid = presented_monoid(cleared(relations))
    rays = Matrix.from_integers(relations.field, monoid)
    if (grading := blocks.grading()) is not None:
        if (relations @ grading.transposed()).numerators.any():
            word = blocks.given("grading", "total_degree")[0]
            raise file.error(word, "expected a grading for which the relations are homogeneous")
        grading = form_with_values(rays, grading)
    cone = replace(
        Cone.from_generators(rays), sublattice=Lattice.generated_by(monoid), grading=grading
    )
    none = rays[:0]
    return Problem(file.numbers, cone, System.of(rays), System.of(none), none, monoid, None, True)
