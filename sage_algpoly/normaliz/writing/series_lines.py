"""The lines of the main file, and of the ``.inv`` file, that give a series."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from flint import fmpq_poly, fmpz

from ...engine.linear.matrix import Matrix
from ...engine.numbers.field import RATIONALS
from ..findings import Forms
from .notation import Notation, integer, joined, tally


def _coefficients(polynomial: fmpq_poly) -> list[fmpz]:
    """Over their common denominator, which all numerators of one series share."""
    return polynomial.numer().coeffs()


def _cyclotomic(forms: Forms) -> list[int]:
    return list(Counter(forms.series.cyclotomic).elements())


def _expansion(forms: Forms) -> list[fmpz]:
    return [(c * forms.series.numerator.denom()).p for c in forms.expansion or []]


def _expansion_lines(forms: Forms, name: str) -> Iterator[str]:
    yield f"Expansion of {name} series"
    for k, coefficient in enumerate(_expansion(forms), forms.series.shift):
        yield f"{integer(k)}: {coefficient}"


def _degree(forms: Forms) -> str:
    return integer(forms.series.degree) if forms.series else "-1"


def _polynomial_lines(forms: Forms, title: str) -> Iterator[str]:
    if (table := forms.quasipolynomial) is not None:
        yield f"{title} polynomial:"
        if forms.highest is not None:
            yield f"only {forms.highest} highest coefficients computed"
        yield joined(table.numerators[0].tolist())
        yield f"with common denominator = {integer(table.denominator)}"


def _quasipolynomial_lines(forms: Forms, title: str, equals: str) -> Iterator[str]:
    table, period = forms.quasipolynomial, integer(forms.series.period)
    if forms.is_period_too_long:
        yield from (f"{title} quasi-polynomial has period {period}", "")
    if table is not None:
        yield f"{title} quasi-polynomial of period {period}:"
        if forms.highest is not None:
            yield f"only {forms.highest} highest coefficients computed"
            yield f"their common period is {table.period}"
        rows = "".join(Notation("").table(Matrix.from_integers(RATIONALS, table.numerators)))
        width = len(str(table.period)) + 1
        yield from (f"{k:{width}}: {row}" for k, row in enumerate(rows.splitlines()))
        yield f"with common denominator{equals} {integer(table.denominator)}"


def series_lines(forms: Forms, name: str) -> Iterator[str]:
    """``name`` is Hilbert or Ehrhart."""
    series, (numerator, degrees) = forms.series, forms.fraction or (None, [])
    coefficients = [] if numerator is None else _coefficients(numerator)
    if forms.fraction:
        yield f"{name} series{' (HSOP)' * (forms.is_hsop and bool(degrees))}:"
        yield joined(coefficients)
        yield from (f"denominator with {len(degrees)} factors:", tally(degrees), "")
    if series.shift:
        yield from (f"shift = {integer(series.shift)}", "")
    yield from (f"degree of {name} Series as rational function = {_degree(forms)}", "")
    if forms.fraction and coefficients == coefficients[::-1]:
        yield from (f"The numerator of the {name} series is symmetric.", "")
    if forms.expansion is not None:
        yield from (*_expansion_lines(forms, name), "")
    if forms.fraction and series.period == 1 and set(degrees) <= {1}:
        lines = list(_polynomial_lines(forms, name))
    else:
        yield f"{name} series with cyclotomic denominator:"
        yield joined(_coefficients(series.numerator))
        yield from ("cyclotomic denominator:", tally(_cyclotomic(forms)), "")
        lines = list(_quasipolynomial_lines(forms, name, " ="))
    yield from [*lines, ""] if lines else []


def weighted_lines(forms: Forms, expected_degree: int) -> Iterator[str]:
    series, title = forms.series, "Weighted Ehrhart"
    common, denominator = "Common denominator of coefficients", series.numerator.denom()
    if forms.fraction:
        numerator, degrees = forms.fraction
        yield from (f"{title} series:", joined(_coefficients(numerator)))
        yield f"{common}: {denominator}"
        yield from (f"Series denominator with {len(degrees)} factors:", tally(degrees))
    if series.shift:
        yield from (f"shift = {integer(series.shift)}", "")
    yield from (f"degree of weighted Ehrhart series as rational function = {_degree(forms)}", "")
    if forms.expansion is not None:
        yield from (*_expansion_lines(forms, "weighted Ehrhart"), f"{common}: = {denominator}", "")
    if forms.fraction and series.period == 1:
        yield from _polynomial_lines(forms, title)
    else:
        yield f"{title} series with cyclotomic denominator:"
        yield from (joined(_coefficients(series.numerator)), f"{common} = {denominator}")
        yield from ("Series cyclotomic denominator:", tally(_cyclotomic(forms)), "")
        yield from _quasipolynomial_lines(forms, title, ":")
    yield ""
    if forms.quasipolynomial is not None:
        yield from (f"Degree of (quasi)polynomial: {series.pole_order - 1}", "")
        yield from (f"Expected degree = {expected_degree}", "")


def vector(name: str, entries: list[int] | list[fmpz]) -> str:
    return f"vector {len(entries)} {name} = {joined(entries)}"


def invariant_lines(forms: Forms, is_weighted: bool) -> Iterator[str]:
    name, series = "weighted_ehrhart" if is_weighted else "hilbert", forms.series
    yield vector(f"{name}_series_cyclo_num", _coefficients(series.numerator))
    yield vector(f"{name}_series_cyclo_denom", _cyclotomic(forms))
    if forms.fraction:
        yield vector(f"{name}_series_num", _coefficients(forms.fraction[0]))
    if is_weighted:
        yield f"integer num_common_denom = {series.numerator.denom()}"
    if forms.fraction:
        yield vector(f"{name}_series_denom", forms.fraction[1])
    if (table := forms.quasipolynomial) is not None:
        if forms.highest is not None:
            short = "weightedEhrhart_" if is_weighted else name
            yield f"integer nr_coeff_{short}_quasipol = {forms.highest}"
        yield "matrix {} {} {}_quasipolynomial = ".format(*table.numerators.shape, name)
        yield "\n ".join(map(joined, table.numerators.tolist())) + "\n "
        yield f"integer {name}_quasipolynomial_denom = {integer(table.denominator)}"
    if forms.expansion is not None:
        title, terms = name if is_weighted else "Hilbert", _expansion(forms)
        yield f"vector {title}_series_expansion {len(terms)} = {joined(terms)}"
        if is_weighted:
            yield f"integer expansion_coeff_common_denom = {series.numerator.denom()}"
