"""Turns measurements into ratios, and these into text, tables for the manual and a plot."""

import csv
from math import isnan
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from .cases import HULLS
from .stopwatch import Measurement

INCIDENCES, COORDINATES = "Table, to the incidences", "Table, with coordinates"
HEADER = ["case", "algpoly", "peer", "its time", "ratio", "algpoly, MB", "peer, MB"]


class Row(NamedTuple):
    group: str
    name: str
    ours: Measurement
    theirs: Measurement | None = None
    peer: str = "Normaliz"

    @property
    def ratio(self) -> float:
        return self.theirs.seconds / self.ours.seconds

    def shown_ratio(self) -> str:
        return "> " * self.theirs.stopped + _figure(self.ratio)

    def cells(self) -> list[str]:
        time, memory = _cells(self.ours)
        if self.theirs is None:
            return [self.name, time, "", "", "", memory, ""]
        their_time, their_memory = _cells(self.theirs)
        return [self.name, time, self.peer, their_time, self.shown_ratio(), memory, their_memory]


def _cells(measurement: Measurement) -> tuple[str, str]:
    over, megabytes = "> " * measurement.stopped, measurement.megabytes
    return over + _duration(measurement.seconds), "" if isnan(
        megabytes
    ) else f"{over}{megabytes:.0f}"


def _figure(x: float) -> str:
    return f"{x:.0f}" if x >= 10 else f"{x:.1f}" if x >= 2 else f"{x:.2f}"


def _duration(seconds: float) -> str:
    return f"{_figure(seconds)} s" if seconds >= 0.1 else f"{_figure(1000 * seconds)} ms"


def line(cells: list[str]) -> str:
    return f"{cells[0]:<48}" + "".join(f"{cell:>14}" for cell in cells[1:])


def groups(rows: list[Row]) -> dict[str, list[Row]]:
    names = dict.fromkeys(row.group for row in rows)
    return {name: [row for row in rows if row.group == name] for name in names}


def summary(rows: list[Row], own_ratios: dict[str, float]) -> list[list[str]]:
    """The figures that sum a run up, each with its description."""
    figures = []
    for group, members in groups([row for row in rows if row.theirs]).items():
        worst = min(members, key=lambda row: row.ratio)
        figures.append([f"{group}: least ratio ({worst.name})", worst.shown_ratio()])
        if group in (INCIDENCES, COORDINATES, HULLS):
            over = "> " if any(row.theirs.stopped for row in members) else ""
            mean = geometric_mean(row.ratio for row in members)
            figures.append([f"{group}: geometric mean", over + _figure(mean)])
    times = {row.name: row.ours.seconds for row in rows if row.group == INCIDENCES}
    for name, seconds in times.items():
        cone, arithmetic = name.split()
        if arithmetic == "p12" and f"{cone} int" in times:
            figures.append(
                [f"{cone}: our p12 time over int", _figure(seconds / times[f"{cone} int"])]
            )
    return figures + [[name, _figure(ratio)] for name, ratio in own_ratios.items()]


def publish(folder: Path, rows: list[Row], figures: list[list[str]]) -> None:
    """Write the tables and the plot that the manual's page on speed includes."""
    tables = {name: [HEADER, *(row.cells() for row in part)] for name, part in groups(rows).items()}
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in {**tables, "Summary": [["figure", "value"], *figures]}.items():
        stem = name.lower().replace(",", "").replace(" ", "-")
        with (folder / f"{stem}.csv").open("w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(table)
    _plot(folder / "ratios.png", [row for row in rows if row.theirs and row.group != INCIDENCES])


def _plot(path: Path, rows: list[Row]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 1 + 0.2 * len(rows)), layout="constrained")
    axes, ratios = figure.subplots(), [1, *(row.ratio for row in rows)]
    for k, (group, members) in enumerate(groups(rows).items()):
        names = [row.name for row in members]
        bars = axes.barh(names, [row.ratio - 1 for row in members], left=1, color=f"C{k}")
        bars.set_label(group)
        axes.bar_label(bars, [row.shown_ratio() for row in members], padding=3, fontsize=7)
    axes.set(xscale="log", xlabel="Normaliz's time over ours (>: Normaliz was stopped)")
    axes.set(xlim=(min(ratios) / 3, 3 * max(ratios)), ylim=(len(rows), -1))
    axes.tick_params(axis="y", labelsize=8)
    figure.legend(loc="outside upper center", ncols=3, fontsize=8, frameon=False)
    figure.savefig(path, dpi=100)
