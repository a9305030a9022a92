"""The list of what is timed."""

from typing import NamedTuple

from .cones import ARITHMETICS, CONES


class Cell(NamedTuple):
    """A cone of the paper's table, in one arithmetic."""

    cone: str
    arithmetic: str

    @property
    def name(self) -> str:
        return f"{self.cone} {self.arithmetic}"

    @property
    def quick(self) -> bool:
        return self.cone in ("lo6", "cyc15-30") and self.arithmetic in ("int", "p12")


class Task(NamedTuple):
    """A goal for a Sage polyhedron. ``points`` is a function of ``polytopes`` and its arguments."""

    group: str
    polytope: str
    points: tuple
    goal: str = "hull"
    quick: bool = False

    @property
    def name(self) -> str:
        return self.polytope if self.goal == "hull" else f"{self.polytope}: {self.goal}"


SMALL, HULLS, OVER_AA, GOALS = "Small cases", "Hulls", "Over AA", "Other goals"

CELL_600 = "600-cell", ("regular", [3, 3, 5])
CELL_120 = "120-cell", ("regular", [5, 3, 3])
OMNITRUNCATED = "omnitruncated 120-cell", ("omnitruncated",)
HEPTAGONS = "product of 4 heptagons", ("heptagons", 4)
CYCLIC = "cyclic, dimension 8, degree 3", ("cyclic", 8, 30)
RANDOM_8 = "100 random points, degree 8", ("random_points", "sc8", 100, 6)
RANDOM_12 = "60 random points, degree 12", ("random_points", "p12", 60, 6)

PARABOLOID = Task(HULLS, "5,000 points on a paraboloid", ("paraboloid", 5_000))
LARGE_PARABOLOID = Task(HULLS, "50,000 points on a paraboloid", ("paraboloid", 50_000))

CASES = [
    *(Cell(cone, arithmetic) for cone in CONES for arithmetic in ARITHMETICS),
    Task(SMALL, "triangle", ("triangle",), quick=True),
    Task(SMALL, "icosahedron", ("regular", [3, 5]), quick=True),
    Task(SMALL, *CELL_600, quick=True),
    Task(SMALL, *CELL_120, quick=True),
    Task(HULLS, *OMNITRUNCATED, quick=True),
    Task(HULLS, *HEPTAGONS, quick=True),
    Task(HULLS, *CYCLIC, quick=True),
    Task(HULLS, *RANDOM_8),
    Task(HULLS, *RANDOM_12),
    PARABOLOID,
    Task(OVER_AA, "regular 17-gon", ("as_sage_makes_them", "regular_polygon", 17), quick=True),
    Task(OVER_AA, "regular 23-gon", ("as_sage_makes_them", "regular_polygon", 23)),
    Task(OVER_AA, "regular 101-gon", ("as_sage_makes_them", "regular_polygon", 101)),
    Task(OVER_AA, "rectified 600-cell", ("as_sage_makes_them", "rectified_six_hundred_cell")),
    Task(
        OVER_AA, "truncated 120-cell", ("as_sage_makes_them", "truncated_one_hundred_twenty_cell")
    ),
    Task(GOALS, *OMNITRUNCATED, "volume"),
    Task(GOALS, *HEPTAGONS, "volume"),
    Task(GOALS, *CYCLIC, "volume"),
    Task(GOALS, *RANDOM_12, "volume", quick=True),
    Task(GOALS, "600-cell of edge 16", (*CELL_600[1], 16), "lattice points"),
    Task(GOALS, *CELL_600, "face lattice", quick=True),
    Task(GOALS, *CYCLIC, "f-vector"),
    Task(GOALS, *RANDOM_8, "f-vector"),
    Task(GOALS, *CELL_120, "affine group", quick=True),
    Task(GOALS, *CELL_120, "affine group, PyNormaliz alone"),
    Task(SMALL, "triangle over ZZ", ("integer_triangle",)),
    Task(SMALL, "irregular quadrilateral", ("quadrilateral",)),
    Task(HULLS, "nearly degenerate, over QQ", ("nearly_degenerate", 90, 6)),
]
