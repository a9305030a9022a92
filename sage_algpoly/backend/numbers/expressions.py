"""Evaluates algebraic numbers of any kind exactly, in one real field.

An element of AA or QQbar is a graph of unevaluated operations, whose leaves are rationals,
elements of number fields and roots of polynomials. A symbolic expression is such a graph too.
Sage would find a new field at every node. Here one field grows with the leaves, which are few,
and the operations are carried out in it. Equal values are one object, so an operation on the same
values is done once, however often the graphs repeat it. A complex number is a pair of real ones.
"""

import operator
from collections.abc import Callable, Iterable
from typing import Any

from sage.rings.qqbar import (
    AlgebraicNumber_base,
    ANBinaryExpr,
    ANExtensionElement,
    ANRational,
    ANRoot,
    ANUnaryExpr,
    QQbar,
)
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ...engine.linear.subfields import in_smallest_field
from ...engine.numbers.compositum import Compositum
from ...engine.numbers.extensions import over
from ...engine.numbers.field import RATIONALS, Field, Number
from ...engine.numbers.pari_calls import is_large, with_pari
from ...engine.numbers.roots import enclose
from .embeddings import (
    EXACT_NUMBERS,
    NO_FLOATS,
    is_algebraic,
    is_symbolic,
    is_universal_cyclotomic,
    number_field_of,
)
from .foreign import native
from .leaves import (
    Complex,
    Reader,
    Value,
    complex_value,
    cyclotomic_value,
    field_reader,
    generator_reader,
)
from .scalars import (
    enclosure_of,
    exact_rational,
    flint_polynomial,
    flint_rational,
    is_exact_rational,
)

ZERO, ONE = RATIONALS.zero, RATIONALS.one


class Evaluator:
    """Takes Sage's and Python's numbers to real fields of the engine."""

    def __init__(self) -> None:
        self.compositum = Compositum()
        #: the real irrational symbolic numbers met, other than sums, products and integer powers
        self.atoms: list[Any] = []
        self._given_fields: set[Field | None] = set()
        self._values: dict[Value, Value] = {}
        self._results: dict[tuple[Any, int, int], Value] = {}  # by the identity of the operands
        self._leaves: dict[Any, Value] = {}
        self._nodes: dict[int, Value] = {}  # by identity
        self._visited: list[Any] = []  # keeps the nodes alive, so that no identity is used twice
        self._symbolic: dict[int, list[tuple[Any, Value]]] = {}  # by hash

    def in_common_field(self, numbers: list[Number]) -> list[Number]:
        """Results of ``real``, in the smallest field; or in the field they came in, if that holds
        them all. So the polyhedra derived from one another share their field."""
        numbers = self.compositum.common(numbers)
        if not numbers or numbers[0].field in self._given_fields:
            return numbers
        return in_smallest_field(numbers)

    def real(self, value: Any) -> Number:
        """A real algebraic number, in some field. Anything else raises an error."""
        if isinstance(value, AlgebraicNumber_base):
            visibly_complex = value.parent() is QQbar and not value._value.imag().contains_zero()
            result = None if visibly_complex else self._graph(value._descr)
        else:
            value = native(value)
            result = self._any(value, value)
        if not isinstance(result, Number):
            raise ValueError(
                f"{value} is not real; use its real and imaginary parts as two coordinates"
            )
        return result

    def _any(self, value: Any, whole: Any) -> Value | None:
        """The value of a part of the number ``whole``. It may be None if it is not real."""
        ring = parent(value)
        if is_exact_rational(value):
            return self._rational(exact_rational(value))
        if is_algebraic(ring):
            return self._graph(value._descr)
        if is_symbolic(ring):
            return self._expression(value, whole)
        if is_universal_cyclotomic(ring):
            order = int(value.conductor())
            return self._unique(cyclotomic_value(value._obj.CoeffsCyc(order).sage(), 1, order))
        if (number_field := number_field_of(ring)) is not None:
            element = number_field(value)
            if element.is_rational():
                return self._rational(QQ(element))
            return self._element(field_reader(number_field), element)
        if isinstance(value, float | complex) or (
            hasattr(ring, "is_exact") and not ring.is_exact()
        ):
            inside = "" if value is whole else f" in {whole}"
            raise ValueError(f"the number {value}{inside} is not exact; {NO_FLOATS}")
        raise TypeError(f"{whole!r} is not a real algebraic number; {EXACT_NUMBERS}")

    def _unique(self, value: Value) -> Value:
        if isinstance(value, Complex):
            value = Complex(*map(self._unique, value))  # type: ignore[arg-type]
        elif value.is_rational():
            value = Number(RATIONALS, value.polynomial)
        return self._values.setdefault(value, value)

    def _rational(self, value: Any) -> Value:
        if value not in self._leaves:
            self._leaves[value] = self._unique(RATIONALS(flint_rational(value)))
        return self._leaves[value]

    def _element(self, reader: Reader, element: Any) -> Value | None:
        key = (id(reader), element)
        if key not in self._leaves:
            if (value := reader.read(element)) is None:
                return None
            self._visited.append(reader)
            self._given_fields.add(reader.field)
            self._leaves[key] = self._unique(value)
        return self._leaves[key]

    # Arithmetic

    def _apply(self, operation: Callable[[Any, Any], Any], a: Value, b: Value) -> Any:
        """Add, subtract, multiply or divide two values that have passed ``_unique``."""
        key = (operation, id(a), id(b))
        if (result := self._results.get(key)) is None:
            if isinstance(a, Number) and isinstance(b, Number):
                result = operation(*self.compositum.common([a, b]))
            else:
                result = self._apply_complex(operation, a, b)
            result = self._results[key] = self._unique(result)
        return result

    def _apply_complex(self, operation: Callable[[Any, Any], Any], a: Value, b: Value) -> Value:
        p, q, r, s = self.compositum.common([*_parts(a), *_parts(b)])
        if operation is operator.mul:
            return complex_value(p * r - q * s, p * s + q * r)
        if operation is operator.truediv:
            norm = r * r + s * s
            return complex_value((p * r + q * s) / norm, (q * r - p * s) / norm)
        return complex_value(operation(p, r), operation(q, s))

    def _unary(self, name: str, value: Value) -> Value:
        real, imag = _parts(value)
        match name:
            case "-":
                return self._apply(operator.sub, ZERO, value)
            case "~":
                return self._apply(operator.truediv, ONE, value)
            case "real":
                return real
            case "imag":
                return imag
            case "conjugate":
                return self._unique(complex_value(real, -imag))
            case "norm":
                return self._apply(operator.mul, value, self._unary("conjugate", value))
            case "abs" if not imag:
                return self._unique(abs(real))
            case "abs":
                norm = _parts(self._unary("norm", value))[0]
                root = self.compositum.root([-norm, ZERO, ONE], lambda p: enclose(norm, p).sqrt())
                assert root is not None
                return self._unique(root)
        raise NotImplementedError(f"unknown operation {name!r} on algebraic numbers")

    # The graphs of AA and QQbar

    def _graph(self, top: Any) -> Value:
        """Evaluate depth first, without recursion: a long sum is a deep graph."""
        known, stack = self._nodes, [top]
        if (value := known.get(id(top))) is not None:
            return value
        while stack:
            node = stack[-1]
            if type(node) is ANBinaryExpr:  # by far the most frequent, so it is spelled out
                left, right = node._left._descr, node._right._descr
                a, b = known.get(id(left)), known.get(id(right))
                if a is None or b is None:
                    stack.append(left if a is None else right)
                    continue
                value = self._apply(node._op, a, b)
            elif type(node) is ANRational:
                value = self._rational(node._value)
            else:
                operands = [operand._descr for operand in _operands(node)]
                if missing := [operand for operand in operands if id(operand) not in known]:
                    stack.append(missing[0])
                    continue
                value = self._node(node, [known[id(operand)] for operand in operands])
            known[id(node)] = value
            self._visited.append(stack.pop())
        return known[id(top)]

    def _node(self, node: Any, operands: list[Value]) -> Value:
        value: Value | None = None
        if type(node) is ANUnaryExpr:
            return self._unary(node._op, *operands)
        if type(node) is ANExtensionElement:
            value = self._element(generator_reader(node._generator), node._value)
        elif type(node) is ANRoot:
            coefficients = operands or [self._rational(c) for c in node._poly.poly().list()]
            if all(isinstance(c, Number) for c in coefficients):
                value = self.compositum.root(
                    [_parts(c)[0] for c in coefficients], enclosure_of(node)
                )
        return self._unique(self._by_minimal_polynomial(QQbar(node)) if value is None else value)

    def _by_minimal_polynomial(self, number: Any) -> Value:
        """The slow way, for the rare leaf that has no other: Sage finds a polynomial for each
        part."""
        parts, roots = (number.real(), number.imag()), []
        polynomials = with_pari(
            lambda: [flint_polynomial(part.minpoly()) for part in parts],
            "finding a minimal polynomial",
            not _is_simple(number._descr),
        )
        for part, polynomial in zip(parts, polynomials, strict=True):
            root = self.compositum.root(over(RATIONALS, polynomial.coeffs()), enclosure_of(part))
            assert root is not None
            roots.append(root)
        return complex_value(*roots)

    # Symbolic expressions

    def _expression(self, expression: Any, whole: Any) -> Value:
        # Comparing expressions with == may start Maxima, so they are no keys of a dictionary.
        seen = self._symbolic.setdefault(hash(expression), [])
        if expression.is_numeric():
            number = expression.pyobject()
            value = self._any(number, whole if whole is not expression else number)
            return self._graph(QQbar(number)._descr) if value is None else value
        for other, value in seen:
            if other.is_trivially_equal(expression):
                return value
        value = self._compound(expression, whole)
        seen.append((expression, value))
        return value

    def _compound(self, expression: Any, whole: Any) -> Value:
        from sage.symbolic.operators import add_vararg, mul_vararg

        head, operands = expression.operator(), expression.operands()
        if head is add_vararg or head is mul_vararg:
            operation = operator.add if head is add_vararg else operator.mul
            value = self._expression(operands[0], whole)
            for operand in operands[1:]:
                value = self._apply(operation, value, self._expression(operand, whole))
            return value
        if head is operator.pow and _is_integer(operands[1]):
            base = self._expression(operands[0], whole)
            if not base and int(operands[1]) < 0:
                raise ZeroDivisionError(f"{whole} divides by {operands[0]}, which is zero")
            return self._power(base, int(operands[1]))
        for number in _numbers_in(expression):
            self._any(number, whole)  # refuses floats
        try:
            algebraic = QQbar(expression)
        except (TypeError, ValueError, NotImplementedError):
            raise ValueError(
                f"{whole} is not known to be algebraic; use rationals, radicals, and sines and "
                "cosines of rational multiples of pi, or replace it by an exact approximation"
            ) from None
        value = self._graph(algebraic._descr)
        if isinstance(value, Number) and not value.is_rational():
            self.atoms.append(expression)
        return value

    def _power(self, base: Value, exponent: int) -> Value:
        result = self._unique(ONE)
        for bit in f"{abs(exponent):b}":
            result = self._apply(operator.mul, result, result)
            if bit == "1":
                result = self._apply(operator.mul, result, base)
        return result if exponent >= 0 else self._unary("~", result)


def _parts(value: Value) -> tuple[Number, Number]:
    return value if isinstance(value, Complex) else (value, ZERO)


def _operands(node: Any) -> list[Any]:
    if type(node) is ANUnaryExpr:
        return [node._arg]
    if type(node) is ANRoot and is_algebraic(node._poly.poly().base_ring()):
        return node._poly.poly().list()
    return []


def _is_simple(node: Any) -> bool:
    """Whether it is known to be a root of a small rational polynomial."""
    if type(node) is ANExtensionElement:
        coefficients = node._generator.field().polynomial().list() + node._value.list()
        degree = node._generator.field().degree()
    elif type(node) is ANRoot and all(type(c._descr) is ANRational for c in _operands(node)):
        coefficients = [c._descr._value for c in _operands(node)] or node._poly.poly().list()
        degree = len(coefficients) - 1
    else:
        return False
    # Its parts lie in a field with its conjugate and with i.
    return not is_large(2 * degree**2, [flint_polynomial(coefficients)])


def _is_integer(expression: Any) -> bool:
    number = expression.pyobject() if expression.is_numeric() else None
    return is_exact_rational(number) and exact_rational(number).is_integer()


def _numbers_in(expression: Any) -> Iterable[Any]:
    if expression.is_numeric():
        yield expression.pyobject()
    for operand in expression.operands():
        yield from _numbers_in(operand)
