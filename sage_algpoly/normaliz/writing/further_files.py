"""The files that other programs read: matrices in a plain format, and the invariants."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Set
from itertools import chain

from flint import fmpq

from ...engine.linear.matrix import Matrix
from ..findings import Findings
from ..hull import Hull
from .notation import integer
from .report import Report
from .series_lines import invariant_lines, vector

#: the suffixes that ``--files`` stands for, and those of ``--all-files``
USUAL = ("inv", "gen", "cst")
SUFFIXES = (*USUAL, "ext", "ht1", "lat", "mod", "msp", "egn", "esp", "typ")


def all_files(
    hull: Hull, findings: Findings, words: Set[str], prefix: str = ""
) -> dict[str, Iterable[str]]:
    """The main file, those of the goals, and those that the words name, if their data are known."""
    files = {**findings.files, "out": Report(hull, findings, words, prefix == "IntHull.")}
    wanted = {*words, "inv"} if "dec" in files else words
    for suffix in filter(wanted.__contains__, SUFFIXES):
        if (text := _file(suffix, hull, findings)) is not None:
            files[suffix] = text
    return {prefix + suffix: text for suffix, text in files.items()}


def _file(suffix: str, hull: Hull, findings: Findings) -> Iterable[str] | None:
    if suffix == "inv":
        return (line + "\n" for line in _invariants(hull, findings))
    if suffix == "cst":
        blocks = {"inequalities": hull.supports, "equations": hull.equations}
        if hull.lattices:
            blocks["congruences"] = hull.congruences
        excluded = hull.excluded[0] if len(hull.problem.excluded) else None
        forms = {"grading": hull.grading, "excluded_faces": excluded}
        return _named(hull, {**blocks, **forms, "dehomogenization": hull.cone.level})
    if suffix == "esp":
        forms = {"grading": hull.cone.grading, "dehomogenization": hull.cone.level}
        restricted = {name: form and form @ hull.basis.transposed() for name, form in forms.items()}
        return _named(hull, {"inequalities": _restricted_supports(hull), **restricted})
    rows = _matrix(suffix, hull, findings)
    return None if rows is None else hull.notation.matrix_file(rows)


def _named(hull: Hull, blocks: dict[str, Matrix | None]) -> Iterator[str]:
    """Matrices in the format of Normaliz 2, each followed by its input type."""
    for name, rows in blocks.items():
        if rows is not None:
            yield from chain(hull.notation.matrix_file(rows), [name + "\n"])


def _restricted_supports(hull: Hull) -> Matrix:
    return (hull.supports @ hull.basis.transposed()).primitive()


def _matrix(suffix: str, hull: Hull, findings: Findings) -> Matrix | None:
    generators = findings.hilbert_basis
    if not hull.is_homogeneous and (points := findings.lattice_points) is not None:
        generators = points if generators is None else Matrix.stack(generators, points)
    if suffix in ("egn", "typ"):
        if generators is None or not hull.lattices:
            return None
        coordinates = generators @ hull.lattices.span.dual_basis
        if suffix == "egn":
            return coordinates
        return (
            coordinates @ _restricted_supports(hull).transposed() if hull.is_homogeneous else None
        )
    if suffix == "lat":
        return hull.basis
    return {
        "gen": generators,
        "ext": hull.generators,
        "ht1": findings.lattice_points if hull.is_homogeneous else None,
        "mod": findings.over_original_monoid,
        "msp": hull.lines if len(hull.lines) else None,
    }[suffix]


def _integers(**numbers: int | Matrix | None) -> Iterator[str]:
    """Those that are known. A matrix stands for its number of rows."""
    for name, number in numbers.items():
        if number is not None:
            count = len(number) if isinstance(number, Matrix) else number
            yield f"integer {name} = {integer(count)}"


def _booleans(**verdicts: bool | None) -> Iterator[str]:
    known = {name: verdict for name, verdict in verdicts.items() if verdict is not None}
    return (f"boolean {name} = {str(verdict).lower()}" for name, verdict in known.items())


def _fraction(name: str, value: fmpq | None) -> Iterator[str]:
    if value is not None:
        yield from (f"integer {name}_num = {value.p}", f"integer {name}_denom = {value.q}")


def _row(hull: Hull, name: str, row: Matrix | None) -> Iterator[str]:
    texts = [] if row is None else hull.notation.vectors(row)
    return (f"vector {hull.dim} {name} = {text}" for text in texts)


def _invariants(hull: Hull, findings: Findings) -> Iterator[str]:
    yield from _counts(hull, findings)
    if findings.determinant_sum is not None:
        yield f"integer sum_dets = {hull.notation.number(findings.determinant_sum)}"
    closed, affine = findings.closedness, not hull.is_homogeneous
    yield from _booleans(integrally_closed=closed and closed.is_closed, inhomogeneous=affine)
    yield from _row(hull, "dehomogenization", hull.cone.level)
    if (axes := hull.problem.axes) is not None:
        yield f"vector {axes.n_columns} axes_scaling {hull.notation.vectors(axes)[0]}"
    yield from _booleans(graded=hull.grading is not None)
    if hull.grading is not None:
        yield from _integers(degree_1_elements=None if affine else findings.n_lattice_points)
        yield from _row(hull, "grading", hull.grading)
        yield from _integers(grading_denom=hull.grading_denominator)
    yield from _measures(hull, findings)
    yield from _booleans(primary=findings.is_primary)
    yield from _integers(ideal_multiplicity=findings.ideal_multiplicity)
    if findings.class_group is not None:
        yield vector("class_group", [findings.class_group[0], *findings.class_group[1]])
    if (point := findings.interior_generator) is not None:
        yield from _booleans(Gorenstein=len(point) > 0)
        yield from _row(hull, "generator_of_interior", point)
    if (point := findings.some_point) is not None:
        yield from _booleans(lattice_point_exists=len(point) > 0)
        yield from _row(hull, " lattice_point", point)


def _counts(hull: Hull, findings: Findings) -> Iterator[str]:
    affine = not hull.is_homogeneous
    yield from _integers(
        number_module_generators=findings.n_lattice_points if affine else None,
        hilbert_basis_elements=findings.hilbert_basis,
        number_vertices_polyhedron=hull.vertices if affine else None,
        number_extreme_rays=hull.rays,
    )
    for name, _, counts in findings.f_vectors:
        yield vector(name.replace("-", "_").replace(" ", "_"), counts)
    yield from _integers(
        dim_max_subspace=hull.lines,
        number_module_generators_original_monoid=findings.over_original_monoid,
        embedding_dim=hull.dim,
    )
    if affine:
        dimension = hull.rank - 1 if hull.n_vertices else -1
        yield from _integers(affine_dim_polyhedron=dimension, recession_rank=hull.recession_rank)
    else:
        index = hull.external_index if hull.lattices else None
        yield from _integers(rank=hull.rank, external_index=index)
    yield from _integers(
        internal_index=hull.internal_index,
        number_support_hyperplanes=hull.supports,
        size_triangulation=findings.n_simplices,
    )


def _measures(hull: Hull, findings: Findings) -> Iterator[str]:
    if findings.multiplicity is not None:  # clients of Normaliz 3.9 know the numerator by this name
        yield f"integer multiplicity = {findings.multiplicity.p}"
    yield from _fraction("multiplicity", findings.multiplicity)
    if findings.volumes is not None and (volume := findings.volumes.normalized) is not None:
        if hull.lattices:
            yield from _fraction("volume", volume.rational())
        else:
            yield f"integer volume = {hull.notation.number(volume)}"
    if findings.weighted_series is not None:
        yield from invariant_lines(findings.weighted_series, is_weighted=True)
    yield from _fraction("virtual_multiplicity", findings.virtual_multiplicity)
    yield from _fraction("integral", findings.integral and findings.integral[0])
    if "Hilbert" in findings.series:
        yield from invariant_lines(findings.series["Hilbert"], is_weighted=False)
