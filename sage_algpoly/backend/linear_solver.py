"""The engine's linear programs, as a solver for Sage's ``MixedIntegerLinearProgram``.

The solver only keeps the problem, in Sage's numbers. ``solve`` hands all of it to the engine, so a
solution depends on the problem alone, and not on the steps by which it was built.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from sage.numerical.backends.generic_backend import GenericBackend
from sage.numerical.mip import MIPSolverException
from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ..engine.linear.matrix import Matrix
from ..engine.programs.certificates import Infeasible, Unbounded
from ..engine.programs.program import Program
from .numbers import Bridge, check_ring, to_engine
from .rings import algebraic_reals, converted, has_floats, is_ordered

CONSTANT = -1  # the key of the constant term of a form, as in Sage's linear functions
Form = dict[int, Any]


@dataclass
class _Range:
    """A form between two bounds. A variable is the form of itself."""

    form: Form = field(default_factory=dict)
    lower: Any = None
    upper: Any = None
    name: str | None = None


class _Solution(NamedTuple):
    value: Any
    point: list[Any]
    #: for the variables and then the rows: None if basic, else whether at the lower bound
    at_lower: list[bool | None]


class LinearSolver(GenericBackend):
    r"""A solver for ``MixedIntegerLinearProgram`` over the real algebraic numbers.

    Each optimum, and each verdict "infeasible" or "unbounded", is checked by an exact certificate.
    All variables must be continuous.

    INPUT:

    - ``maximization`` -- boolean (default: ``True``)
    - ``base_ring`` -- (default: ``QQ``) any ring that the backend takes; it must hold all
      coefficients, and the answers lie in its fraction field

    EXAMPLES::

        sage: import sage_algpoly
        sage: K.<r> = QuadraticField(2)
        sage: p = MixedIntegerLinearProgram(solver=sage_algpoly.LinearSolver, base_ring=K)
        sage: x = p.new_variable(nonnegative=True)
        sage: p.add_constraint(r*x[0] + x[1] <= 1)
        sage: p.add_constraint(x[0] + r*x[1] <= 1)
        sage: p.set_objective(x[0] + x[1])
        sage: p.solve(), p.get_values(x)
        (2*r - 2, {0: r - 1, 1: r - 1})
        sage: p.add_constraint(x[0] >= 3/4)
        sage: p.solve()
        Traceback (most recent call last):
        ...
        MIPSolverException: algpoly: Problem has no feasible solution
    """

    def __init__(self, maximization: bool = True, base_ring: Any = None) -> None:
        check_ring(ring := QQ if base_ring is None else base_ring)
        self._ring = ring.fraction_field()
        self._maximizes = maximization
        self._variables: list[_Range] = []
        self._rows: list[_Range] = []
        self._objective: Form = {}
        self._name = ""
        self._solution: _Solution | None = None

    def __copy__(self) -> LinearSolver:
        copy = type(self)(self._maximizes, self._ring)
        copy._variables, copy._rows = (
            [replace(old, form=dict(old.form)) for old in ranges]
            for ranges in (self._variables, self._rows)
        )
        copy._objective, copy._name = dict(self._objective), self._name
        copy._solution = self._solution
        return copy

    def base_ring(self) -> Any:
        """The ring of the coefficients. Sage's linear functions need its ``<``, so ``AA`` stands in
        for a ring without the real order."""
        return self._ring if is_ordered(self._ring) else algebraic_reals()

    def _numbers(self, values: Iterable[Any]) -> list[Any]:
        """Floats become fractions, as in Sage's exact solvers."""
        ring, values = self.base_ring(), list(values)
        if all(parent(value) is ring for value in values):
            return values
        return converted(ring, [QQ(x) if has_floats([x]) else x for x in values])

    def _bound(self, value: Any, absent: Any) -> Any:
        if value is None or (parent(value) is not self.base_ring() and value == absent):
            return None
        return self._numbers([value])[0]

    def _range(self, form: Form, lower: Any, upper: Any, name: str | None) -> _Range:
        return _Range(form, self._bound(lower, -Infinity), self._bound(upper, Infinity), name)

    def _form(self, terms: Iterable[tuple[int, Any]]) -> Form:
        pairs = list(terms)
        form: Form = {}
        for (index, _), value in zip(pairs, self._numbers(c for _, c in pairs), strict=True):
            if not 0 <= index < self.ncols():
                raise ValueError(f"there is no variable {index}")
            form[int(index)] = form[index] + value if index in form else value
        return form

    def add_variable(
        self,
        lower_bound: Any = 0,
        upper_bound: Any = None,
        binary: bool = False,
        continuous: bool = True,
        integer: bool = False,
        obj: Any = None,
        name: str | None = None,
    ) -> int:
        index = self.ncols()
        if binary or integer:
            raise _not_continuous(name or f"x_{index}", binary)
        variable = self._range({index: self.base_ring().one()}, lower_bound, upper_bound, name)
        if obj is not None:
            [self._objective[index]] = self._numbers([obj])
        self._variables.append(variable)
        return index

    def add_col(self, indices: Iterable[int], coeffs: Iterable[Any]) -> None:
        entries = list(zip([self._rows[i] for i in indices], self._numbers(coeffs), strict=True))
        index = self.add_variable()
        for row, value in entries:
            row.form[index] = value

    def set_variable_type(self, variable: int, vtype: int) -> None:
        if vtype != -1:
            raise _not_continuous(self.col_name(variable) or f"x_{variable}", vtype == 0)

    def is_variable_continuous(self, index: int) -> bool:
        return True

    def is_variable_integer(self, index: int) -> bool:
        return False

    is_variable_binary = is_variable_integer

    def variable_lower_bound(self, index: int, value: Any = False) -> Any:
        if value is False:
            return self._variables[index].lower
        self._variables[index].lower = self._bound(value, -Infinity)
        return None

    def variable_upper_bound(self, index: int, value: Any = False) -> Any:
        if value is False:
            return self._variables[index].upper
        self._variables[index].upper = self._bound(value, Infinity)
        return None

    def col_bounds(self, index: int) -> tuple[Any, Any]:
        return self._variables[index].lower, self._variables[index].upper

    def col_name(self, index: int) -> str:
        return self._variables[index].name or ""

    def ncols(self) -> int:
        return len(self._variables)

    def add_linear_constraint(
        self, coefficients: Any, lower_bound: Any, upper_bound: Any, name: str | None = None
    ) -> None:
        self._rows.append(self._range(self._form(coefficients), lower_bound, upper_bound, name))

    def remove_constraint(self, i: int) -> None:
        if not 0 <= i < self.nrows():
            raise ValueError(f"there is no constraint {i}")
        del self._rows[i]

    def row(self, i: int) -> tuple[list[int], list[Any]]:
        form = self._rows[i].form
        indices = sorted(index for index, value in form.items() if value)
        return indices, [form[index] for index in indices]

    def row_bounds(self, index: int) -> tuple[Any, Any]:
        return self._rows[index].lower, self._rows[index].upper

    def row_name(self, index: int) -> str:
        return self._rows[index].name or ""

    def nrows(self) -> int:
        return len(self._rows)

    def set_sense(self, sense: int) -> None:
        self._maximizes = sense == 1

    def is_maximization(self) -> bool:
        return self._maximizes

    def set_objective(self, coeff: Sequence[Any], d: Any = 0) -> None:
        self._objective = self._form(enumerate(coeff)) | {CONSTANT: self._numbers([d])[0]}

    def objective_coefficient(self, variable: int, coeff: Any = None) -> Any:
        if coeff is None:
            return self._objective.get(variable, self.zero())
        self._objective |= self._form([(variable, coeff)])
        return None

    def objective_constant_term(self, d: Any = None) -> Any:
        if d is None:
            return self.objective_coefficient(CONSTANT)
        [self._objective[CONSTANT]] = self._numbers([d])
        return None

    def problem_name(self, name: str | None = None) -> str | None:
        if name is None:
            return self._name
        self._name = str(name)
        return None

    def set_verbosity(self, level: int) -> None:
        """There is no log. Long work shows a progress bar, as set in ``sage_algpoly.options``."""

    def solve(self) -> int:
        """Find an optimal vertex, or raise ``MIPSolverException``."""
        self._solution = None
        self._solution = _solved(
            self._ring, self._variables, self._rows, self._objective, self._maximizes
        )
        return 0

    def _last(self, variables: int = 0, rows: int = 0) -> _Solution:
        """The last solution, which must cover that many variables and rows."""
        last = self._solution
        if (
            last is None
            or variables > len(last.point)
            or rows > len(last.at_lower) - len(last.point)
        ):
            raise MIPSolverException("algpoly: There is no solution yet; call solve() first")
        return last

    def get_objective_value(self) -> Any:
        return self._last().value

    best_known_objective_bound = get_objective_value

    def get_variable_value(self, variable: int) -> Any:
        return self._last(variable + 1).point[variable]

    def is_variable_basic(self, index: int) -> bool:
        return self._last(index + 1).at_lower[index] is None

    def is_variable_nonbasic_at_lower_bound(self, index: int) -> bool:
        return bool(self._last(index + 1).at_lower[index])

    def is_slack_variable_basic(self, index: int) -> bool:
        last = self._last(rows=index + 1)
        return last.at_lower[len(last.point) + index] is None

    def is_slack_variable_nonbasic_at_lower_bound(self, index: int) -> bool:
        """Whether the row is in the basis, so that its slack is zero."""
        return not self.is_slack_variable_basic(index)


def _not_continuous(name: str, is_binary: bool) -> Exception:
    return NotImplementedError(
        f"LinearSolver takes no integer variables, and {name} is to be "
        f"{'binary' if is_binary else 'an integer'}; over QQ, solver='PPL' takes them"
    )


def _matrix(ring: Any, forms: list[Form], count: int) -> tuple[Bridge, Matrix]:
    """The rows ``(b, a)`` of forms in this many variables. Only their terms are converted."""
    index, values = np.zeros((len(forms), count + 1), dtype=np.intp), [[0]]
    for row, form in zip(index, forms, strict=True):
        row[[key - CONSTANT for key in form]] = range(len(values), len(values) + len(form))
        values += ([value] for value in form.values())
    bridge, (table,) = to_engine(ring, values, columns=1)
    return bridge, table.look_up(index)


def _solved(
    ring: Any, variables: list[_Range], rows: list[_Range], objective: Form, maximizes: bool
) -> _Solution:
    ranges = variables + rows
    lower = [k for k, bounded in enumerate(ranges) if bounded.lower is not None]
    upper = [k for k, bounded in enumerate(ranges) if bounded.upper is not None]
    forms = [ranges[k].form | {CONSTANT: -ranges[k].lower} for k in lower]
    forms += [ranges[k].form | {CONSTANT: -ranges[k].upper} for k in upper]
    bridge, matrix = _matrix(ring, [*forms, objective], len(variables))
    above, below = matrix[: len(lower)], -matrix[len(lower) : -1]

    # Equal bounds make an equation. The engine compares them, since AA may take long over a tie.
    _, i, j = np.intersect1d(lower, upper, return_indices=True)
    is_tie = ~(above[i].columns([0]) + below[j].columns([0])).support()[:, 0]
    fixed = i[is_tie]
    sides = np.setdiff1d(np.arange(len(forms)), np.append(fixed, len(lower) + j[is_tie]))
    program = Program(Matrix.stack(above, below)[sides], above[fixed])
    cost = -matrix[-1:] if maximizes else matrix[-1:]
    outcome = program.minimize(cost)
    if isinstance(outcome, Infeasible):
        raise MIPSolverException("algpoly: Problem has no feasible solution")
    if isinstance(outcome, Unbounded):
        raise MIPSolverException("algpoly: Problem is unbounded")
    outcome = program.in_minimal_face(cost, outcome)
    owners = [*lower, *upper, *range(len(variables))]
    places = [*sides, *fixed, *range(len(forms), len(owners))]  # of the program's rows among these
    at_lower: list[bool | None] = [None] * len(ranges)
    for row in outcome.basis:
        at_lower[owners[places[row]]] = bool(places[row] < len(lower))
    value = bridge.to_sage(-outcome.value if maximizes else outcome.value)
    return _Solution(value, bridge.rows_to_sage(outcome.point)[0][1:], at_lower)
