"""Pictures of polytopes, for the lessons. Floats are used to draw, and for nothing else.

A picture is a list of layers, so ``shaded(P) + wire(Q)`` draws both. ``draw`` puts pictures side
by side, as one small PNG that needs neither a network nor a running kernel to be seen.
``slider`` draws a picture again whenever a number changes.
"""

import base64
import io
from typing import NamedTuple

import ipywidgets
import numpy as np
import PIL.Image
from IPython.display import display
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from sage.rings.real_mpfr import RealField

from typesetting import table_bundle

BLUE, GOLD, RED, GREEN, VIOLET, TEAL = PALETTE = (
    "#5b9bd9",
    "#f4bd4f",
    "#e8756a",
    "#76bf7e",
    "#a98bd6",
    "#5cc4c4",
)
INK = "#26323f"

_REALS = RealField(200)  # spare digits, since the terms of an algebraic number may cancel
_TURN, _TILT = 0.33, 0.3
_RIGHT = np.array([-np.sin(_TURN), np.cos(_TURN), 0])
_EYE = np.array([np.cos(_TURN) * np.cos(_TILT), np.sin(_TURN) * np.cos(_TILT), np.sin(_TILT)])
_VIEW = np.array([_RIGHT, np.cross(_EYE, _RIGHT), _EYE]).T  # to right, up, towards the viewer
_LIGHT = np.array([-0.4, 0.6, 0.7])
_BEHIND, _BODY, _IN_FRONT = 1, 2, 3
_CIRCLE = np.array([[np.cos(t), np.sin(t)] for t in np.linspace(0, 2 * np.pi, 96, endpoint=False)])
_BY_CORNERS = {3: GOLD, 4: GREEN, 5: BLUE, 6: RED, 8: TEAL}


class Layer(NamedTuple):
    shapes: list  # arrays of points on the page
    kind: type
    style: dict


def _floats(rows):
    return np.array([[float(_REALS(x)) for x in row] for row in rows])


def _on_page(rows):
    """The coordinates to the right, upwards and towards the viewer, of points.

    Points with two coordinates lie in the page itself.
    """
    points = _floats(rows)
    return points @ (_VIEW if points.shape[1] == 3 else np.eye(2, 3))


def _around(points):
    """The corners of a convex polygon on the page, in cyclic order."""
    return points[np.argsort(np.arctan2(*(points - points.mean(axis=0)).T))]


def _edges(polytope):
    return np.array(list(polytope.graph(names=False).edges(labels=False, sort=True)))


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


def shaded(polytope, colour=BLUE):
    """A shaded 3-polytope, in one colour, or in a list of one for each facet."""
    colours = [colour] * polytope.n_facets() if isinstance(colour, str) else colour
    shapes, shades = [], []
    for (corners, normal), paint in zip(_facets(polytope), colours, strict=True):
        if normal[2] > 0:
            shapes.append(corners)
            shades.append(np.clip(np.array(to_rgb(paint)) * (0.82 + 0.27 * normal @ _LIGHT), 0, 1))
    style = {"facecolors": shades, "edgecolors": INK, "linewidths": 0.8, "zorder": _BODY}
    return [Layer(shapes, PolyCollection, style)]


def painted(polytope):
    """A shaded 3-polytope in which facets with equally many corners have one colour."""
    corners = map(sum, polytope.incidence_matrix().columns())
    return shaded(polytope, [_BY_CORNERS.get(n, VIOLET) for n in corners])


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
    """A translucent convex polygon, in the plane or in space."""
    shape = _around(_on_page(corners)[:, :2])
    style = {"facecolors": [(*to_rgb(colour), 0.45)], "edgecolors": colour, "zorder": _BODY}
    return [Layer([shape], PolyCollection, style)]


def stroke(start, end, colour=RED, width=3):
    """A segment, in the plane or in space."""
    style = {"colors": colour, "linewidths": float(width), "zorder": _IN_FRONT}
    return [Layer([_on_page([start, end])[:, :2]], LineCollection, style)]


def dots(points, colour=RED, radius=0.06):
    """Points, in the plane or in space. Nearer ones are larger."""
    points = _on_page(points)
    points = points[np.argsort(points[:, 2])]
    radii = float(radius) * (1 + 0.3 * points[:, 2] / (np.abs(points).max() or 1))
    discs = [point[:2] + r * _CIRCLE for point, r in zip(points, radii, strict=True)]
    style = {"facecolors": colour, "edgecolors": INK, "linewidths": 0.5, "zorder": _IN_FRONT}
    return [Layer(discs, PolyCollection, style)]


def _tiles(shapes, colours):
    style = {"facecolors": list(colours), "edgecolors": INK, "linewidths": 0.8, "zorder": _BODY}
    return [Layer(shapes, PolyCollection, style)]


def tiles(polygons, colours=PALETTE):
    """Bounded polygons in the plane. The colours are used in turn."""
    return _tiles([_around(_floats(polygon.vertices_list())) for polygon in polygons], colours)


def poincare_disc(polygons, colours=PALETTE):
    """Hyperbolic polygons in Poincaré's disc, each given by its corners in Klein's."""
    steps = (1 - np.cos(np.linspace(0, np.pi, 16)))[:, None] / 2
    shapes = []
    for corners in map(_around, map(_floats, polygons)):
        sides = zip(corners, np.roll(corners, -1, axis=0), strict=True)
        outline = np.vstack([start + steps * (end - start) for start, end in sides])
        shapes.append(outline / (1 + np.sqrt(1 - (outline**2).sum(axis=1, keepdims=True))))
    rim = {"facecolors": "#eef1f4", "edgecolors": INK, "linewidths": 0.8, "zorder": _BEHIND}
    return [Layer([_CIRCLE], PolyCollection, rim), *_tiles(shapes, colours)]


def shadow(polytope, rotation):
    """Vertices and edges, projected to the plane that the rotation turns by the least angle."""
    values, vectors = np.linalg.eig(_floats(rotation))
    axis = vectors[:, np.argmin(np.where(values.imag > 1e-9, np.angle(values), np.inf))]
    images = _floats(polytope.vertices_list()) @ axis
    images /= images[np.argmax(abs(images).round(9))] / 1j  # an outermost vertex goes to the top
    points = np.column_stack([images.real, images.imag])
    style = {"colors": "#1f5c99", "linewidths": 0.45, "zorder": _BODY}
    edges = Layer(list(points[_edges(polytope)]), LineCollection, style)
    return [edges, *dots(points, GOLD, radius=0.2 / len(points) ** 0.45)]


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

    edges = images[_edges(polytope)]
    edges = edges[np.argsort(edges[:, :, 2].sum(axis=1))]
    size = np.linalg.norm(edges, axis=2).mean(axis=1, keepdims=True)
    colours = (1 - size) * np.array(to_rgb(RED)) + size * np.array(to_rgb("#1f5c99"))
    widths = 0.25 + 1.2 * size[:, 0]
    return [Layer(list(edges[:, :, :2]), LineCollection, {"colors": colours, "linewidths": widths})]


def png(*pictures, titles=(), columns=None, same_scale=False, reach=None, size=3.4, width=7.5):
    """The bytes of a PNG file with the pictures in a grid.

    Each has ``size`` inches at most, and a row ``width``. It shows what is within ``reach`` of the
    origin, or by default all that there is.
    """
    columns = int(columns or len(pictures))
    rows = -(-len(pictures) // columns)
    side = min(float(width) / columns, float(size))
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
        if reach is not None:
            x, y, radius = 0, 0, float(reach)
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


def _bundle(*pictures, titles=(), **layout):
    data = base64.b64encode(png(*pictures, titles=titles, **layout)).decode()
    caption = "; ".join(map(str, titles)) or "a polytope"
    return {"image/png": data, "text/plain": f"Picture: {caption}"}


def draw(*pictures, **layout):
    """Display the pictures. The keywords are those of ``png``."""
    display(_bundle(*pictures, **layout), raw=True)


def slider(scene, name, values, start, **layout):
    """Display a slider over exact values, and below it the scene for the chosen one.

    ``scene(value)`` returns a list of pictures, and a dictionary of facts for a table. Both are
    ordinary outputs, so a view without a kernel still shows the scene at ``start``.
    """
    values = list(values)

    def outputs(value):
        pictures, facts = scene(value)
        return _bundle(*pictures, **layout), table_bundle(
            [name, *facts], [[value, *facts.values()]]
        )

    def update(change):
        for handle, bundle in zip(handles, outputs(values[change.new]), strict=True):
            handle.update(bundle, raw=True)

    knob = ipywidgets.IntSlider(
        values.index(start), max=len(values) - 1, description=name, readout=False
    )
    display(knob)
    handles = [display(bundle, raw=True, display_id=True) for bundle in outputs(start)]
    knob.observe(update, "value")
