"""Every spelling that the format allows, and where and why a malformed file is refused."""

import codecs
import random
import re

import pytest
from flint import fmpq
from normaliz_outputs import ROOT_2

from sage_algpoly.normaliz.command import main
from sage_algpoly.normaliz.reading import limits
from sage_algpoly.normaliz.reading.parser import parse
from sage_algpoly.normaliz.reading.scanner import InputError


def matrices(text):
    data = text if isinstance(text, bytes) else text.encode()
    return parse(data, "case.in").matrices


@pytest.mark.parametrize(
    ("text", "constant", "linear"),
    [
        ("-7", -7, 0),
        ("+007", 7, 0),
        ("6/4", fmpq(3, 2), 0),
        ("-.25", fmpq(-1, 4), 0),
        ("2.", 2, 0),
        ("1.5e-2", fmpq(3, 200), 0),
        ("1E+30", 10**30, 0),
        ("(a)", 0, 1),
        ('"1/2a - 3"', -3, fmpq(1, 2)),
        ("'-a+a+ -a'", 0, -1),
        ("( 1/2 * a ^ 3 )", 0, 1),
        ("(a2+a5-a^0)", 1, 4),
        ("(a/4+0.5a^2)", 1, fmpq(1, 4)),
        ("(a^200)", 2**100, 0),
        ("(a-1 ~ 0.414)", -1, 1),
        ("(1/4 = 0.25)", fmpq(1, 4), 0),
        ("(a-2 in [-0.586 +/- 3e-4])", -2, 1),
        ("(a-2in[-0.586 +/- 3e-4])", -2, 1),
        ("(a^6-1=)", 7, 0),
        ("(a /* root */ +\n 1)", 1, 1),
        ("(\u2212a)", 0, -1),
        ("(3*a**3/2 - a ** 2)", -2, 3),
        ("(a^{3} + A)", 0, 3),
        ("(2\u00b7a\u00b3 \u2013 a\u00b9\u2070)", -32, 4),
        ("\uff08\uff12\uff41\uff09", 0, 2),
        pytest.param("1" + "0" * 5000, 10**5000, 0, id="long"),
    ],
)
def test_spellings_of_a_number(text, constant, linear):
    ((number,),) = matrices(f"amb_space 1 {ROOT_2} cone 1 {text}")["cone"].rows()
    assert number.coefficients() == [constant, linear]


@pytest.mark.parametrize(
    ("field", "entry", "value"),
    [
        ("MIN_POLY (A\u00b2-2) Embedding [1 \u00b1 1]", "(A**3)", 8**0.5),
        ("minpoly (a2-2) embedding [-1.4+/-0.1]", "(a)", -(2**0.5)),
        ("min_poly (3 - 1/2*q^2) embedding [ 5/2 +/- 1e-1 ]", "(q)", 6**0.5),
        ("min_poly (e^3 - 2) embedding [1 +/- 1]", "(2e2)", 2 * 4 ** (1 / 3)),
        ("min_poly (1e1*b^2 - 1) embedding [1 +/- 0.9]", "(b)", 0.1**0.5),
        ("min_poly (2a - 1) embedding [0.5]", "(a^3)", 0.125),
        ("min_poly (a^3 + a - 1) embedding [+/- 1]", "(a^3 + a)", 1),
    ],
)
def test_spellings_of_a_field(field, entry, value):
    for parts in ([f"number_field {field}", f"cone 1 {entry}"][::step] for step in (1, -1)):
        ((number,),) = matrices(" ".join(["amb_space 1", *parts]))["cone"].rows()
        assert float(number) == pytest.approx(value)


@pytest.mark.parametrize(
    "text",
    [
        "amb_space 3 cone 1 (a) 0 -1 cone 0 cone 1 2 2 2",
        "amb_space 3 cone 2 sparse 1:(a)3:-1; 1:5 1..3:2;",
        "amb_space 3 cone 2 sparse 3 : -1 1 : (a) ; 1 .. 2:2 3:2;",
        "amb_space 3 cone [[(a),0,-1],[2,2,2]]",
        "amb_space auto cone [ [(a) 0 -1]; [2;2;2] ]",
        "amb_space 3 cone transpose 2 (a) 2 0 2 -1 2",
        "amb_space 3 cone transpose 2 sparse 1:(a) 2:2; 2:2; 1:-1 2:2;",
        "amb_space auto cone transpose [[(a) 2] [0 2] [-1 2]]",
        "/* head */amb_space/**/3 cone [] cone 2 (a)0 -1 2 2 2 /* amb_space 4 */",
    ],
)
def test_spellings_of_a_matrix(text):
    expected = matrices(f"amb_space 3 {ROOT_2} cone 2 (a) 0 -1 2 2 2")
    assert matrices(f"{text} {ROOT_2}") == expected


def test_a_high_power_in_a_high_degree_is_reduced():
    field = "number_field min_poly (a^256 - 2) embedding [1 +/- 0.1]"
    assert matrices(f"amb_space 1 {field} cone 1 (a^10000)") == matrices(
        f"amb_space 1 {field} cone 1 ({2**39}a^16)"
    )


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("2\n2\n1 0\n1 2\nintegral_closure\n", "amb_space 2 cone 2 1 0 1 2"),
        ("amb_space 2 integral_closure 1 1 0 cone 1 1 2", "amb_space 2 cone 2 1 0 1 2"),
        ("/* a segment */ 2 1 0 1/2 polytope Volume", "amb_space 2 polytope 2 0 1/2"),
        ("0 2 inequalities 1 2 1 1 grading", "amb_space 2 inequalities 0 grading 1 1"),
        ("1 3 1 1 2 vertices 1 2 1 0 signs", "amb_space 2 vertices 1 1 1 2 signs 1 0"),
    ],
)
def test_the_files_of_normaliz_2_are_read(old, new):
    assert matrices(old) == matrices(new)


@pytest.mark.parametrize(
    "prose",
    [
        "This cone comes from a paper of 2003.\n5 vertices are known",
        "cone of the second example",
        "Volume is 5; see the polynomial, or the number_field",
        "-------\n/* never closed",
        "% 2 x 2",
    ],
)
def test_prose_behind_the_last_matrix_of_the_old_format_is_ignored(prose):
    file = parse(f"1 2\n1 0\ncone\nHilbertBasis\n\n{prose}\n".encode(), "case.in")
    assert list(file.places) == ["cone", "HilbertBasis"]


@pytest.mark.parametrize("rest", ["Volumen", "; 1 2\n1 1\ngrading"])
def test_prose_that_looks_like_input_gets_a_note(rest):
    assert not parse(b"1 2 1 0 cone\nas in the book", "case.in").prose
    assert parse(f"1 2 1 0 cone\n{rest}".encode(), "case.in").prose.startswith("case.in, line 2")


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("constraints 2 1 2 ~ 0 (3) 1 0~1(2)", "congruences 1 1 2 3 inhom_congruences 1 1 0 -1 2"),
        ("hom_constraints 1 2 ~ 1 ( 5 )", "congruences 1 2 -1 5"),
        ("constraints 1 symbolic x[1] + 1 ~ 2x[2] (7);", "inhom_congruences 1 1 -2 1 7"),
        ("constraints 1 symbolic x[1] \u2261 (3) (mod 7);", "inhom_congruences 1 1 0 -3 7"),
        ("constraints 1 symbolic x[1] ~ x[2] MOD 7;", "congruences 1 1 -1 7"),
    ],
)
def test_spellings_of_a_congruence(text, plain):
    assert matrices(f"amb_space 2 {text}") == matrices(f"amb_space 2 {plain}")


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("x[1]+3*x[2]^3-5*x[1]*x[2]^4", lambda x, y: x + 3 * y**3 - 5 * x * y**4),
        ("1/120*(x[1]+5)*\n(x[2] /* second */ - 1)^2", lambda x, y: (x + 5) * (y - 1) ** 2 / 120),
        ("-x[1]^2 - -2**3", lambda x, y: 8 - x**2),
        ("1/2^3*x[1]/2/3", lambda x, y: x / 48),
        ("1/2x[1] + 3(x[1] - 1)(x[2])", lambda x, y: x / 2 + 3 * (x - 1) * y),
        ("0.25 X[ 1 ]\u00b2 \u2212 1e2\u00b7x[2]^{2}", lambda x, y: x**2 / 4 - 100 * y**2),
        ("(x[1] - x[1])^0 + 0^2", lambda x, y: fmpq(1)),
    ],
)
def test_spellings_of_a_polynomial(text, function):
    data = f"amb_space auto polynomial {text}; cone [[1 0]]".encode()
    polynomial = parse(data, "case.in").polynomial
    for x in map(fmpq, range(6)):
        assert all(polynomial(x, y) == function(x, y) for y in map(fmpq, range(6)))


@pytest.mark.parametrize("vector", ["sparse 2:1;", "[0, 1, 0]", "unit_vector 2"])
def test_spellings_of_a_vector(vector):
    assert matrices(f"amb_space 3 grading {vector}") == matrices("amb_space 3 grading 0 1 0")


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("inequalities unit_matrix", "inequalities 2 1 0 0 1"),
        ("constraints 1 1 (a) <= 3", "inhom_inequalities 1 -1 (-a) 3"),
        ("constraints 2 1 2>=0 1 1=1/2", "inequalities 1 1 2 inhom_equations 1 1 1 -1/2"),
        ("hom_constraints 2 1 >= 2 3 = 1", "inequalities 1 1 -2 equations 1 3 -1"),
        ("hom_constraints 1 symbolic x[1] <= 2;", "inequalities 1 -1 2"),
        (
            "constraints 2 symbolic (a+1)x[1] - 2*x[2] + 1 >= (a) -x[1]; -1/2 x[2] = 0;",
            "inhom_inequalities 1 (a+2) -2 (1-a) equations 1 0 -1/2",
        ),
    ],
)
def test_constraints_become_matrices(text, plain):
    assert matrices(f"amb_space 2 {ROOT_2} {text}") == matrices(f"amb_space 2 {ROOT_2} {plain}")


CLEAN = f"/* Möbius' café */\namb_space 2\n{ROOT_2}\nvertices 2\n0 (a) 1\n-1/2 3 2\nVolume\n"


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace(" ", "\t").rstrip().encode(),
        CLEAN.replace(" ", "\u00a0").encode(),
        *map(CLEAN.replace(" ", "\u00a0").encode, ["cp1252", "cp1250", "cp437", "mac_roman"]),
        CLEAN.replace("^2", "\u00b2")
        .replace("+/-", "\u00b1")
        .replace("-", "\u2013")
        .encode("cp1252"),
        CLEAN.replace("(a)", "\u201ca\u201d").encode("cp1252"),
        CLEAN.replace(" ", "\u00a0").encode().replace("ö".encode(), b"\xf6"),
        *(case(CLEAN).encode() for case in (str.upper, str.lower, str.title)),
        CLEAN.encode() + b"\x1a",
        codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
        *map(CLEAN.encode, ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]),
    ],
    ids=lambda data: "",
)
def test_the_way_of_saving_changes_nothing(data):
    assert matrices(data) == matrices(CLEAN)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("AMB_SPACE 2 volume LATTICEPOINTS NonNegative", "Volume LatticePoints nonnegative"),
        ("amb_space 2 Equations Grading", "Equations Grading"),
        ("amb_space 2 Equations 1 1 1 GRADING UNIT_VECTOR 1", "equations grading"),
        ("amb_space 2 Constraints 1 Symbolic X[1] >= 0;", "inequalities constraints"),
        ("1 2 1 1 Equations 1 2 1 0 INTEGRAL_CLOSURE Grading", "equations cone Grading"),
    ],
)
def test_case_matters_only_where_it_tells_two_words_apart(text, words):
    assert list(parse(text.encode(), "case.in").places) == words.split()


def test_a_byte_of_an_unknown_code_page_is_named():
    with pytest.raises(InputError, match=r"column 20: .* the byte 0xe4 .* save the file as UTF-8"):
        matrices(b"amb_space 1 cone 1 \xe41")


# The place of the error is marked by @.
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("@", "expected 'amb_space'"),
        ("@cone 1 1 0", "expected 'amb_space'"),
        ("3 2\n1 0@", "entry 1 of 2 in row 2 of 3 of a matrix"),
        ("1 2\n1 0\n@0", "expected an input type, found '0'"),
        ("1 2\n1 0\n@Volume", "the input type of the matrix before it"),
        ("1 2\n1 0\n@lattice_ideal", "lattice_ideal is not supported"),
        ("2 1\n1\n1\n@grading", "expected one row before grading"),
        ("1 2 1 0 cone\n1 3 1 0 0 @equations", "expected 2 columns before equations"),
        ("1 @9999 1 cone", f"limit of {limits.DIMENSION + 2}"),
        ("amb_space @two", "'auto' or the dimension"),
        ("amb_space 2\n@/* open", "expected '*/'"),
        ("amb_space 2\ncone 2\n1 0\n1@\n\n", "entry 2 of 2 in row 2 of 2 of cone, found the end"),
        ("amb_space 2\ncone 2\n1 0\n@Volume", "entry 1 of 2 in row 2 of 2 of cone, found 'Volume'"),
        ("amb_space 2\ncone 1\n1 0 @1", "an input type or a goal, found '1'"),
        ("amb_space 2 cone @-1", "the number of rows"),
        ("amb_space 2 cone @1.5 1 1", "the number of rows"),
        ("amb_space 2 cone 1 @1-1", "expected a number"),
        ("amb_space 2 cone 1 1@,5 2", "expected a number"),
        ("amb_space 2 cone 1 @1/2/3 1", "expected a number"),
        ("amb_space 1 cone 1 @1/0", "denominator is not zero"),
        ("amb_space 1 vertices 2 1 1\n 1 @0", "a positive denominator"),
        ("amb_space 1 vertices [[1 @-2]]", "a positive denominator"),
        ("amb_space 1 cone 1 (@a)", "no number_field"),
        (f"amb_space 1 {ROOT_2} cone 1 (1+@b)", "the generator 'a'"),
        (f"amb_space 1 {ROOT_2} cone 1 (a/@0)", "not zero"),
        (f"amb_space 1 {ROOT_2} cone 1 (a @2)", "'+', '-' or the closing )"),
        (f"amb_space 1 {ROOT_2} cone 1 (a+@)", "a number or a power of 'a'"),
        (f"amb_space 1 {ROOT_2} cone 1 (@)", "a number or a power of 'a'"),
        (f"amb_space 1 {ROOT_2} cone 2 @(a (a)", "a closing )"),
        (f"amb_space 1 {ROOT_2} cone 1 \"@__import__('os')\"", "a number or a power"),
        (f"amb_space 1 {ROOT_2} @{ROOT_2}", "only once"),
        ("amb_space 1 number_field min_poly @(a^2-4) embedding [2 +/- 1]", "irreducible"),
        ("amb_space 1 number_field min_poly @(5) embedding [2 +/- 1]", "not constant"),
        ("amb_space 1 number_field min_poly (a^2-2) embedding @[3 +/- 1]", "holds 0 real roots"),
        ("amb_space 1 number_field min_poly (a^2+1) embedding @[0 +/- 2]", "holds 0 real roots"),
        ("amb_space 1 number_field min_poly (a^2-2) embedding @[0 +/- 2]", "holds 2 real roots"),
        ("amb_space 1 number_field min_poly (a^2-2) @cone 0", "expected 'embedding'"),
        ("amb_space 2 cone 1 sparse @3:1;", "from 1 to"),
        ("amb_space 2 cone 1 sparse 1:1 @Volume", "expected ';' or a column"),
        ("amb_space 2 cone [[1 2] [1@]]", "entry 2 of 2"),
        ("amb_space 2 cone [[1 2 @3]]", "expected ']'"),
        ("amb_space auto cone @1 1 1", "square brackets"),
        ("amb_space 2 signs 1 @2", "one of (-1, 0, 1)"),
        ("amb_space 2 constraints 1 1 2 @3", "'=', '<=' or '>='"),
        ("amb_space 2 constraints 1 symbolic x[@3] >= 0;", "index of a variable"),
        ("amb_space 2 constraints 1 symbolic x[1] >= 0 @<= 1;", "';' to end"),
        ("amb_space 2 @volumen", "did you mean Volume?"),
        ("amb_space 2 @EQUATIONS Volume", "the goal Equations, or the input type"),
        ("amb_space 2 equations @Volume", "the number of rows"),
        ("amb_space 1 cone 1 @10\u00b2", "expected a number"),
        (f"amb_space 1 {ROOT_2} cone 1 (2@\u00b2)", "'+', '-' or the closing )"),
        (f"amb_space 1 {ROOT_2} cone 1 (a@**-1)", "'+', '-' or the closing )"),
        ("amb_space 2 constraints 1 1 1 ~ 0 @2", "the modulus in round brackets"),
        ("amb_space 2 constraints 1 1 1 ~ 0 (@0)", "an integer other than 0"),
        ("amb_space 2 constraints 1 1 1 ~ 0 (@1/2)", "an integer other than 0"),
        ("amb_space 2 constraints 1 1 1 ~ 0 (2 @Volume", "')' behind the modulus"),
        ("amb_space 2 constraints 1 @1/2 1 ~ 0 (2)", "integer coefficients"),
        ("amb_space 2 constraints 1 symbolic x[1] ~ 1 (2) @+ 1;", "expected ';'"),
        (f"amb_space 2 {ROOT_2} constraints 1 @1 (a) ~ 0 (2)", "no number_field"),
        ("amb_space 2 congruences 2 1 1 2\n1 0 @0", "a modulus other than 0"),
        ("amb_space 2 inhom_congruences 1 1 1 @0.5 2", "an integer in inhom_congruences"),
        (
            "amb_space 1 @congruences 11 " + " ".join(f"1 {k}e10000" for k in range(1, 12)),
            f"limit of {limits.MODULI} digits",
        ),
        ("amb_space 2 @polynomial x[1] + 1", "';' to end the polynomial"),
        ("amb_space 2 polynomial @;", "a number, a variable"),
        ("amb_space 2 polynomial x[1] +\n x[@3];", "index of a variable"),
        ("amb_space 2 polynomial x[1] + @y;", "a number, a variable"),
        ("amb_space 2 polynomial 2 @3;", "an operator"),
        ("amb_space 2 polynomial x[1] @2;", "an operator"),
        ("amb_space 2 polynomial 1@,5*x[1];", "an operator"),
        ("amb_space 2 polynomial (x[1] + 1@;", "')' or an operator"),
        ("amb_space 2 polynomial x[1]@^-1;", "a natural number as the exponent"),
        ("amb_space 2 polynomial x[1]@^1.5;", "a natural number as the exponent"),
        ("amb_space 2 polynomial x[1]^2@^3;", "an operator"),
        ("amb_space 2 polynomial 1/@x[1];", "a number other than 0 as the divisor"),
        ("amb_space 2 polynomial 1/@(2 - 2);", "a number other than 0 as the divisor"),
        ("amb_space 2 polynomial x[1]/2@x[2];", "'*' behind a divisor"),
        ("amb_space 2 polynomial @__import__('os');", "a number, a variable"),
        ("amb_space 2 polynomial 1; @polynomial 2;", "only once"),
        ("amb_space 2 polynomial x[1]@^99999999999;", f"limit of {limits.EXPONENT}"),
        ("amb_space 2 polynomial (x[1]^40)@^40;", f"limit of {limits.WEIGHT_DEGREE}"),
        ("amb_space 2 polynomial (9^9999)@^9999;", "limit of"),
        ("amb_space 4 polynomial (x[1]+x[2]+x[3]+x[4]+1)@^999;", f"{limits.WEIGHT_BYTES} bytes"),
        ("amb_space 1 polynomial " + "(" * 50 + "@" + "(" * 5000 + ";", "50 deep"),
        ("amb_space 2 expansion_degree @99999999", f"limit of {limits.EXPANSION}"),
        (f"amb_space 2 {ROOT_2} constraints 1 @1 1 < 2", "strict inequality"),
        (f"amb_space 2 {ROOT_2} @strict_signs 1 1", "not supported over a number field"),
        (f"amb_space 2 {ROOT_2} @lattice 1 2 2", "lattice is not supported over a number field"),
        ("amb_space 2 lattice 1 2 @1/2", "an integer in lattice"),
        ("amb_space 2 lattice 1 2 0 @saturation 1 0 1", "only one of lattice and saturation"),
        ("amb_space 2 rational_lattice 1 2 0 @offset 0 1", "only one of rational_lattice and"),
        ("amb_space 3 rees_algebra 1 2 @-1", "a natural number"),
        ("amb_space 1 polyhedron 1 2 @-1", "a positive denominator, or 0"),
        ("amb_space 2 normal_toric_ideal 1 1 -1 @cone 0", "only one of normal_toric_ideal and"),
        ("amb_space 2 normal_toric_ideal 1 1 -2 @total_degree", "relations are homogeneous"),
        ("amb_space 2 cone 2 1 0 2 0 @open_facets 1 0", "independent rays"),
        ("amb_space 2 @monoid 1 2 2", "monoid is not supported"),
        ("amb_space 2 @toric_ideal 1 1 -1", "write normal_toric_ideal"),
        ("amb_space 2 @polynomial_equations 1 x[1]^2;", "polynomial_equations is not supported"),
        ("amb_space 2\n@MarkovBasis", "MarkovBasis is not supported"),
        (f"amb_space 2 {ROOT_2}\n@EhrhartSeries", "EhrhartSeries is not supported over a number"),
        ("amb_space 2 vertices 0 @dehomogenization 0 1", "only one of vertices and"),
        ("amb_space 2 cone 2 1 0 0 1 @grading 1 -1", "positive on the extreme rays"),
        ("amb_space 2 extreme_rays 2 1 0 0 1 @support_hyperplanes 1 1 0", "extreme_rays generates"),
        ("amb_space @99999999999999999999", f"limit of {limits.DIMENSION}"),
        ("amb_space 2 cone @99999999999 sparse", f"limit of {limits.ROWS}"),
        ("amb_space 2000 cone @9999999 sparse", f"limit of {limits.COEFFICIENTS}"),
        ("amb_space 1 cone 1 @1e99999999999", f"limit of {limits.EXPONENT}"),
        (f"amb_space 1 {ROOT_2} cone 1 (@a^99999999999)", f"limit of {limits.EXPONENT}"),
        ("amb_space 1 number_field min_poly (@a^9999-2)", f"limit of {limits.DEGREE}"),
        (
            "amb_space 1 number_field min_poly (a-1e9999) embedding [1e9999] cone 1 @(a^9999)",
            f"limit of {limits.DIGITS} digits",
        ),
        (
            "amb_space 1 number_field min_poly (a^100-99999) embedding [1 +/- 1] cone 1 @(a^9999)",
            "a power whose coefficients are within the limit of 400 digits",
        ),
        ("amb_space 1 number_field min_poly @(a^256-1e99a-1)", "limit of 61 digits"),
    ],
)
def test_a_malformed_file_gets_its_place_and_the_cause(text, message, tmp_path, capsys):
    before = text.split("@")[0]
    line, column = before.count("\n") + 1, len(before.split("\n")[-1]) + 1
    (tmp_path / "bad.in").write_text(text.replace("@", ""))
    assert main([str(tmp_path / "bad.in")]) == 1
    error = capsys.readouterr().err
    assert f"bad.in, line {line}, column {column}: " in error and message in error
    assert [path.name for path in tmp_path.iterdir()] == ["bad.in"]


SOUND = [
    f"amb_space 2 {ROOT_2} vertices 3 0 0 1 (a) 0 1 0 (1/2a^3+1 ~ 2.4) 2 Volume LatticePoints",
    f"amb_space 2 {ROOT_2} constraints 2 symbolic (a)x[1] <= 3; 2x[2] <= x[1]; nonnegative FVector",
    f"amb_space auto {ROOT_2} cone [[1,0,1],[0,'a',1],[0,0,1]] grading [0 0 1] Triangulation",
    "amb_space 3 inequalities 2 sparse 1..2:1 3:-1; 3:1; equations 1 1 -1 0 /* c */ FaceLattice",
    "amb_space 3 polytope transpose 3 0 2 0 0 0 1.5 scale 2 0 1 IntegerHull Incidence",
    "amb_space 1 constraints 2 1 >= -1 2 <= 5 inhom_excluded_faces 1 1 1 IsEmptySemiOpen",
    "2 3 1 0 0 1 2 0 integral_closure 1 3 0 0 1 subspace 1 3 1 0 0 grading Multiplicity",
    "amb_space 2 vertices 3 0 0 1 2 0 1 0 1 1 polynomial (x[1]+1/2)^2*x[2]; Integral",
    "amb_space 2 constraints 2 symbolic x[1] ~ 2x[2] (3); x[1] >= x[2]; lattice 2 2 0 0 1 Rank",
]


def mangled(text, rng):
    pieces = re.findall(r"\w+|\W", text)
    stock = re.findall(r"\w+|\W", rng.choice(SOUND)) + list('0-/()[];"\0\né') + ["9" * 12, "/*"]
    for _ in range(rng.choice([1, 1, 2, 4])):
        at = rng.randrange(len(pieces))
        choices = [[], [rng.choice(stock)], [pieces[at], rng.choice(stock)], [pieces[at]] * 2]
        pieces[at : at + 1] = rng.choice(choices)
    data = "".join(pieces).encode(rng.choice(["utf-8"] * 7 + ["utf-16"]))
    return data[: rng.randrange(len(data))] if rng.random() < 0.1 else data


def test_a_mangled_file_gives_our_error_or_a_result(tmp_path, capsys):
    rng, statuses = random.Random(5), []
    for _ in range(1000):
        data = mangled(rng.choice(SOUND), rng)
        (tmp_path / "case.in").write_bytes(data)
        (tmp_path / "case.out").unlink(missing_ok=True)
        statuses.append(main([str(tmp_path / "case.in")]))
        error = capsys.readouterr().err
        assert (tmp_path / "case.out").exists() == (statuses[-1] == 0) == (not error), data
        assert not error or re.search(r"line \d+, column \d+: |cannot compute", error), data
    assert statuses.count(0) > 100 and statuses.count(1) > 100


def test_the_error_is_a_value_error():
    with pytest.raises(ValueError, match="line 1, column 1") as caught:
        parse(b"\x00\xff\x00", "case.in")
    assert caught.type is InputError
