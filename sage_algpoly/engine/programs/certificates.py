"""The three ways in which a linear program ends, each with its proof.

Points are rows ``(1, x)``, and directions rows ``(0, u)``. Multipliers are one row, with an entry
for each inequality and then for each equation; those of the inequalities are not negative.
"""

from dataclasses import dataclass
from typing import TypeAlias

from ..linear.matrix import Matrix
from ..numbers.field import Number

#: As many independent rows as there are variables, by their places among the inequalities, the
#: equations and, after these, the rows ``x[j] == 0``, which stand in where constraints are lacking.
Basis: TypeAlias = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Optimum:
    """The point is feasible and has this value. No feasible point has less, since the objective
    is the value plus the combination of the constraints by the multipliers."""

    value: Number
    point: Matrix
    multipliers: Matrix
    basis: Basis  # rows that vanish at the point


@dataclass(frozen=True, eq=False)
class Unbounded:
    """The ray from the point in this direction is feasible, and the objective falls along it."""

    point: Matrix
    direction: Matrix


@dataclass(frozen=True, eq=False)
class Infeasible:
    """Farkas's proof: the combination of the constraints is a negative constant."""

    multipliers: Matrix


Outcome: TypeAlias = Optimum | Unbounded | Infeasible
