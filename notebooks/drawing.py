"""Still pictures of polytopes, for the lessons. Floats are used to draw, and for nothing else.

A picture is a list of layers, so ``solid(P) + wire(Q)`` draws both. ``draw`` puts pictures side
by side, as one small PNG that needs neither a network nor a running kernel to be seen.
"""

import base64
import io
from typing import NamedTuple

import numpy as np
import PIL.Image
from IPython.display import display
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from sage.rings.qqbar import AA

BLUE, GOLD, RED, GREEN, VIOLET, TEAL = PALETTE = (
    "#5b9bd9",
    "#f4bd4f",
    "#e8756a",
    "#76bf7e",
    "#a98bd6",
    "#5cc4c4",
)
INK = "#26323f"

_TURN, _TILT = 0.33, 0.3
_RIGHT = np.array([-np.sin(_TURN), np.cos(_TURN), 0])
_EYE = np.array([np.cos(_TURN) * np.cos(_TILT), np.sin(_TURN) * np.cos(_TILT), np.sin(_TILT)])
_VIEW = np.array([_RIGHT, np.cross(_EYE, _RIGHT), _EYE]).T  # to right, up, towards the viewer
_LIGHT = np.array([-0.4, 0.6, 0.7])
_BEHIND, _BODY, _IN_FRONT = 1, 2, 3


class Layer(NamedTuple):
    shapes: list  # arrays of points on the page
    kind: type
    style: dict


def _floats(rows):
    return np.array([[float(AA(x)) for x in row] for row in rows])


def _on_page(rows):
    """The coordinates to the right, upwards and towards the viewer, of points in space."""
    return _floats(rows) @ _VIEW


def _facets(polytope):
    """For each facet of a 3-polytope: its corners in cyclic order, and its outer unit normal."""
    points = _on_page(polytope.vertices_list())
    normals = -_on_page(row[1:] for row in polytope.inequalities_list())
    for column, normal in zip(polytope.incidence_matrix().columns(), normals, strict=True):
        corners = points[column.nonzero_positions()]
        normal = normal / np.linalg.norm(normal)
        spokes = corners - corners.mean(axis=0)
        angles = np.arctan2(spokes @ np.cross(normal, spokes[0]), spokes @ spokes[0])
        yield corners[np.argsort(angles), :2], normal


def solid(polytope, colour=BLUE):
    """A shaded 3-polytope, in one colour, or in a list of one for each facet."""
    colours = [colour] * polytope.n_facets() if isinstance(colour, str) else colour
    shapes, shades = [], []
    for (corners, normal), paint in zip(_facets(polytope), colours, strict=True):
        if normal[2] > 0:
            shapes.append(corners)
            shades.append(np.clip(np.array(to_rgb(paint)) * (0.82 + 0.27 * normal @ _LIGHT), 0, 1))
    style = {"facecolors": shades, "edgecolors": INK, "linewidths": 0.8, "zorder": _BODY}
    return [Layer(shapes, PolyCollection, style)]


def wire(polytope):
    """The edges of a 3-polytope. Those at the back are pale, and pass behind any solid."""
    facets = list(_facets(polytope))
    front = [corners for corners, normal in facets if normal[2] > 0]
    back = [corners for corners, normal in facets if normal[2] <= 0]
    style = {"facecolors": "none", "linewidths": 1}
    return [
        Layer(back, PolyCollection, {**style, "edgecolors": "#bcc5cf", "zorder": _BEHIND}),
        Layer(front, PolyCollection, {**style, "edgecolors": INK, "zorder": _IN_FRONT}),
    ]


def plate(corners, colour=BLUE):
    """A translucent convex polygon in space."""
    points = _on_page(corners)[:, :2]
    spokes = points - points.mean(axis=0)
    shape = points[np.argsort(np.arctan2(*spokes.T))]
    style = {"facecolors": [(*to_rgb(colour), 0.45)], "edgecolors": colour, "zorder": _BODY}
    return [Layer([shape], PolyCollection, style)]


def dots(points, colour=RED, radius=0.06):
    """Points in space. Nearer ones are larger."""
    points = _on_page(points)
    points = points[np.argsort(points[:, 2])]
    radii = float(radius) * (1 + 0.3 * points[:, 2] / (np.abs(points).max() or 1))
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    discs = [point[:2] + r * circle for point, r in zip(points, radii, strict=True)]
    style = {"facecolors": colour, "edgecolors": INK, "linewidths": 0.5, "zorder": _IN_FRONT}
    return [Layer(discs, PolyCollection, style)]


def schlegel(polytope):
    """The edges of a 4-polytope, as seen from just outside the middle of its first facet."""
    points, rows = _floats(polytope.vertices_list()), _floats(polytope.inequalities_list())
    window = points[polytope.incidence_matrix().column(0).nonzero_positions()]
    middle, outward = window.mean(axis=0), -rows[0, 1:] / np.linalg.norm(rows[0, 1:])
    # The eye stays on the inner side of all other facets, so that it sees the first one alone.
    heights, slopes = rows[1:, 0] + rows[1:, 1:] @ middle, -rows[1:, 1:] @ outward
    rising = slopes > 1e-9
    distance = 0.9 * min([np.ptp(points @ outward), *(heights[rising] / slopes[rising])])
    offsets = points - middle
    frame = np.linalg.qr(np.column_stack([outward, *(window[1:] - window[0]), np.eye(4)]))[0]
    images = (offsets @ frame[:, [2, 1, 3]]) / (distance - offsets @ outward)[:, None] @ _VIEW
    images /= np.linalg.norm(images, axis=1).max()

    edges = images[np.array(list(polytope.graph(names=False).edges(labels=False, sort=True)))]
    edges = edges[np.argsort(edges[:, :, 2].sum(axis=1))]
    size = np.linalg.norm(edges, axis=2).mean(axis=1, keepdims=True)
    colours = (1 - size) * np.array(to_rgb(RED)) + size * np.array(to_rgb("#1f5c99"))
    widths = 0.25 + 1.2 * size[:, 0]
    return [Layer(list(edges[:, :, :2]), LineCollection, {"colors": colours, "linewidths": widths})]


def png(*pictures, titles=(), columns=None, same_scale=False, width=7.5):
    """The bytes of a PNG file with the pictures in a grid, ``width`` inches at most."""
    columns = int(columns or len(pictures))
    rows = -(-len(pictures) // columns)
    side = min(float(width) / columns, 3.4)
    margin = 0.3 if titles else 0
    figure = Figure(figsize=(side * columns, (side + margin) * rows), dpi=100)
    points = [np.vstack([shape for layer in p for shape in layer.shapes]) for p in pictures]
    radii = [0.54 * np.ptp(cloud, axis=0).max() for cloud in points]
    for index, picture in enumerate(pictures):
        row, column = divmod(index, columns)
        height = side / (side + margin) / rows
        axes = figure.add_axes((column / columns, 1 - (row + 1) / rows, 1 / columns, height))
        for shapes, kind, style in picture:
            axes.add_collection(kind(shapes, joinstyle="round", **style))
        x, y = (points[index].min(axis=0) + points[index].max(axis=0)) / 2
        radius = max(radii) if same_scale else radii[index]
        axes.set(xlim=(x - radius, x + radius), ylim=(y - radius, y + radius))
        axes.set_axis_off()
        if titles:
            axes.set_title(str(titles[index]), fontsize=10, color=INK, pad=3)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    image = PIL.Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    file = io.BytesIO()
    image.quantize(128, method=PIL.Image.Quantize.MAXCOVERAGE).save(file, "png", optimize=True)
    return file.getvalue()


def draw(*pictures, titles=(), **layout):
    """Display the pictures. The keywords are those of ``png``."""
    data = base64.b64encode(png(*pictures, titles=titles, **layout)).decode()
    caption = "; ".join(map(str, titles)) or "a polytope"
    display({"image/png": data, "text/plain": f"Picture: {caption}"}, raw=True)
