"""Exact numbers as they are written on paper, alone or in tables. The output is Markdown."""

from IPython.display import display
from sage.misc.latex import latex
from sage.rings.number_field.number_field_element import NumberFieldElement
from sage.rings.qqbar import AA, AlgebraicReal
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, Vector


def _algebraic(x):
    """A number of degree 2 as (a + b sqrt(d)) / c, whichever field it comes from."""
    polynomial = x.minpoly()
    if polynomial.degree() == 1:
        return latex(-polynomial[0])
    if polynomial.degree() > 2:
        return latex(x)
    middle = -polynomial[1] / 2
    square = middle**2 - polynomial[0]  # of x - middle
    d = square.squarefree_part()
    factor = QQ(square / d).sqrt()
    c = middle.denominator().lcm(factor.denominator())
    a, b = middle * c, factor * c
    root = rf"{b if b != 1 else ''}\sqrt{{{d}}}"
    sign = "-" if AA(x) < middle else "+" if a else ""
    top = f"{a or ''}{sign}{root}"
    return top if c == 1 else rf"\frac{{{top}}}{{{c}}}"


def tex(x):
    """LaTeX for a number or a polynomial, or for a list, tuple, vector or matrix of them."""
    if isinstance(x, NumberFieldElement | AlgebraicReal):
        return str(_algebraic(x))
    if isinstance(x, list):
        return r",\; ".join(map(tex, x))
    if isinstance(x, tuple | Vector):
        return rf"\left({tex(list(x))}\right)"
    if isinstance(x, Matrix):
        rows = r" \\ ".join(" & ".join(map(tex, row)) for row in x)
        return rf"\begin{{pmatrix}} {rows} \end{{pmatrix}}"
    return str(latex(x))


def _markdown(x):
    return str(x) if isinstance(x, str | bool) else rf"$\displaystyle {tex(x).strip()}$"


def _bundle(text):
    return {"text/markdown": text, "text/plain": text}


def table_bundle(header, rows):
    """What Jupyter needs to display a table."""
    lines = [header, [":-:"] * len(header), *rows]
    return _bundle("\n".join(f"| {' | '.join(map(_markdown, line))} |" for line in lines))


def typeset(*things):
    """Like ``print``: strings are shown as text, and all else as formulas."""
    display(_bundle(" ".join(map(_markdown, things))), raw=True)


def tabulate(header, rows):
    """Display a table. Strings are shown as text, and all else as formulas."""
    display(table_bundle(header, rows), raw=True)
