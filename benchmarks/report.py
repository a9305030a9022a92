"""Turns measurements into ratios, and these into text, tables for the manual and a plot."""

import csv
from math import isnan
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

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
    return f"{cells[0]:<48}" + "".join(f" {cell:>13}" for cell in cells[1:])


def groups(rows: list[Row]) -> dict[str, list[Row]]:
    names = dict.fromkeys(row.group for row in rows)
    return {name: [row for row in rows if row.group == name] for name in names}


def against_the_best(rows: list[Row]) -> dict[str, list[Row]]:
    """For each group, the row of each case's fastest peer."""
    best: dict[tuple[str, str], Row] = {}
    for row in rows:
        if row.theirs and row.ratio < best.setdefault((row.group, row.name), row).ratio:
            best[row.group, row.name] = row
    return groups(list(best.values()))


def _mean(rows: list[Row]) -> str:
    over = "> " * any(row.theirs.stopped for row in rows)
    return over + _figure(geometric_mean(row.ratio for row in rows)) if rows else ""


def summary(rows: list[Row]) -> list[list[str]]:
    """A line for each group that has peers."""
    lines = [["cases", "count", "mean", "least", "in", "mean over Normaliz"]]
    for group, members in against_the_best(rows).items():
        worst = min(members, key=lambda row: row.ratio)
        normaliz = [row for row in groups(rows)[group] if row.theirs and row.peer == "Normaliz"]
        least = worst.shown_ratio(), worst.name
        lines.append([group, str(len(members)), _mean(members), *least, _mean(normaliz)])
    return lines


def scaling(ratios: dict[str, float]) -> list[list[str]]:
    return [["our own times", "ratio"], *([name, _figure(x)] for name, x in ratios.items())]


def _table(rows: list[Row]) -> list[list[str]]:
    """Without the columns that are empty."""
    columns = zip(HEADER, *(row.cells() for row in rows), strict=True)
    return list(map(list, zip(*(column for column in columns if any(column[1:])), strict=True)))


def publish(folder: Path, rows: list[Row], more: dict[str, list[list[str]]]) -> None:
    """Write the tables and the plot that the manual's page on speed includes."""
    tables = {name: _table(part) for name, part in groups(rows).items()}
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in (tables | more).items():
        stem = name.lower().replace(",", "").replace(" ", "-")
        with (folder / f"{stem}.csv").open("w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(table)
    _plot(folder / "ratios.png", against_the_best([r for r in rows if r.group != INCIDENCES]))


def _plot(path: Path, best: dict[str, list[Row]]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 1.4 + 0.35 * len(best)), layout="constrained")
    axes = figure.subplots()
    kinds = {False: ("o", "a case"), True: (">", "at least: the peer was stopped")}
    for stopped, (marker, label) in kinds.items():
        cases = [
            (r.ratio, k)
            for k, rows in enumerate(best.values())
            for r in rows
            if r.theirs.stopped == stopped
        ]
        axes.plot(
            [x for x, _ in cases], [k for _, k in cases], f"C0{marker}", alpha=0.6, label=label
        )
    means = [geometric_mean(row.ratio for row in rows) for rows in best.values()]
    axes.plot(means, range(len(best)), "C3|", markersize=16, mew=2, label="geometric mean")
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set(
        xscale="log", xlabel="the time of the fastest peer over ours", ylim=(len(best) - 0.5, -0.5)
    )
    axes.set_yticks(range(len(best)), list(best))
    axes.grid(axis="x", alpha=0.3)
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    figure.savefig(path, dpi=100)
