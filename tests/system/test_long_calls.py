"""A long call of FLINT or PARI is made in a child, which answers the same and can be stopped."""

import os
import signal
import subprocess
import sys
import threading
import time
from functools import partial
from random import Random

import numpy as np
import pytest
from base_rings import algpoly
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from flint import acb, fmpq, fmpq_poly, fmpz_poly
from sage.all import AA, CC, QQ, NumberField, QQbar, pari, polygen, sqrt

from sage_algpoly.engine.linear import elimination
from sage_algpoly.engine.linear.lattices import hermite_form
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.linear.minors import determinants
from sage_algpoly.engine.numbers import integers
from sage_algpoly.engine.numbers.extensions import in_own_field, over, root_in_field
from sage_algpoly.engine.numbers.field import RATIONALS, Field
from sage_algpoly.engine.numbers.isolation import isolated_roots
from sage_algpoly.engine.numbers.pari_calls import with_pari
from sage_algpoly.engine.numbers.primes import prime_ideals

x, t = fmpq_poly([0, 1]), polygen(QQ)


def numbers(count, bits):
    rng = Random(count)
    return [rng.getrandbits(bits) - (1 << bits - 1) for _ in range(count)]


def entries(rows, columns, bits):
    return integers.array(numbers(rows * columns, bits)).reshape(rows, columns)


def element(degree, bits, modulus_bits=2):
    """In a field of Eisenstein's kind."""
    modulus = x**degree + 2 * x * fmpq_poly(numbers(degree - 1, modulus_bits)) - 2
    return Field(modulus, 0).element(numbers(degree, bits))


def real_part_of_a_root(degree):
    root = (t**degree - t - 1).roots(QQbar, multiplicities=False)[-1]
    return partial(algpoly, [(root.real(),)], base_ring=AA)


def square_root_in(degree):
    number = element(degree, 50)
    return partial(root_in_field, over(number.field, [-number * number, 0, 1]), acb)


#: each prepares one call that would take from many seconds to hours
CALLS = {
    "inverse by Euclid": lambda: element(400, 5000).inverse,
    "inverse of long coefficients": lambda: element(200, 50_000).inverse,
    "product": lambda: partial(pow, element(1500, 100, 1000), 2),
    "roots": lambda: partial(isolated_roots, fmpz_poly([-1, -1, *[0] * 498, 1]), 10_000),
    "first roots": lambda: partial(isolated_roots, fmpz_poly(numbers(3000, 10)), 256),
    "irreducibility": lambda: partial(Field.from_interval, x**20_000 - x - 1, fmpq(1), fmpq(2)),
    "denominator": lambda: partial(Field, x**2 - fmpq(1, 10**400_000 + 7), 1),
    "echelon form": lambda: partial(elimination.integer_echelon, entries(150, 300, 200)),
    "Hermite form": lambda: partial(hermite_form, entries(150, 300, 200)),
    "factors over a field": lambda: square_root_in(200),
    "small generator": lambda: partial(in_own_field, x**30 + fmpq_poly(numbers(30, 3000)), acb),
    "minimal polynomial": lambda: real_part_of_a_root(17),
}


@pytest.mark.parametrize("name", CALLS)
def test_an_alarm_stops_a_long_call(name, children, monkeypatch):
    call, fork = CALLS[name](), os.fork
    monkeypatch.setattr(os, "fork", lambda: (alarm(0.05), fork())[1])
    with pytest.raises(AlarmInterrupt):
        try:
            call()
            while children:  # a call that is done sooner than the alarm waits for it
                time.sleep(0.01)
        finally:
            cancel_alarm()
    assert children and pari("x^2 + 1").poldegree() == 2


def test_small_inputs_start_no_process(children):
    assert algpoly([(0, 0), (sqrt(2), 0), (0, sqrt(3) + sqrt(5))]).n_facets() == 3
    assert algpoly([(QQbar(-3).sqrt().imag(),), (AA(2).nth_root(3),)], base_ring=AA).dim() == 1
    assert not children


def test_arithmetic_in_children_is_exact(children):
    for number in (element(100, 150), element(12, 15_000)):
        count = len(children)
        assert number.inverse() * number == 1 and len(children) > count


def test_an_echelon_form_from_a_child_solves_the_system(children):
    system = entries(50, 51, 200).astype(object)
    form, denominator = elimination.integer_echelon(system)
    assert children and (system[:, :50].dot(form) == denominator * system).all()


def test_a_child_finds_all_ideals_over_a_prime_that_splits(children):
    field = Field(x**512 + 1, 0)
    found = prime_ideals(field, 10)
    ideals = [next(found) for _ in range(512)]
    assert {ideal.prime for ideal in ideals} == {12289}  # the first that is 1 modulo 1024
    assert len({root for _, root in ideals if pow(root, 512, 12289) == 12288}) == 512 and children


def test_pari_in_children_joins_fields_and_reads_complex_ones(children):
    a, b = AA(2).nth_root(7), AA(3).nth_root(5)
    assert sorted(v[0] ** 35 for v in algpoly([(a,), (b,)]).vertices()) == [2**5, 3**7]
    count = len(children)
    z = NumberField(t**40 - 2, "z", embedding=CC(0, 1.0175)).gen()
    assert algpoly([(0,), (z**20,)], base_ring=AA).volume() ** 2 == 2
    assert len(children) > count > 0


def test_minors_modulo_a_thousand_primes_are_put_together():
    a, b, c, d = numbers(4, 30_000)
    matrix = Matrix.from_rows(RATIONALS, [[a, b], [c, d], [1, 0], [0, 1]], 2)
    index = np.array([[0, 1], [1, 0], [0, 0], [3, 2]], dtype=np.int32)
    expected = [a * d - b * c, b * c - a * d, 0, -1]
    assert determinants(matrix, index).numerators.ravel().tolist() == expected


@pytest.mark.parametrize("may_be_long", [False, True])
def test_the_errors_of_pari_are_pythons(may_be_long):
    with pytest.raises(MemoryError):
        with_pari(lambda: pari("vector(10^11)"), "work", may_be_long)
    with pytest.raises(ArithmeticError, match="impossible inverse"):
        with_pari(lambda: pari(1) / 0, "work", may_be_long)


def test_a_signal_on_another_thread_waits_for_a_short_call_of_pari():
    """Sage would jump from that thread into the stack of this one."""
    results, done = [], threading.Event()
    other = threading.Thread(target=done.wait)
    other.start()

    def work():
        os.kill(os.getpid(), signal.SIGALRM)  # held back here, so the system gives it to the other
        results.append(int(pari("sum(k = 1, 10^6, k)")))

    try:
        with pytest.raises(AlarmInterrupt):
            with_pari(work, "work", may_be_long=False)
    finally:
        done.set()
        other.join()
    assert results == [500_000_500_000]
    assert signal.SIGALRM not in signal.pthread_sigmask(signal.SIG_BLOCK, ())


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_call_of_flint_beyond_a_cap_on_memory_raises_and_sage_lives_on():
    script = """
import resource, sage.all
from sage_algpoly.engine.numbers.field import Field, fmpq_poly
field = Field(fmpq_poly([-2, *[0] * 999, 1]), 1)
number = field.element([1 << 500_000] * 1000)
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + (200 << 20), resource.RLIM_INFINITY))
try:
    number * number
except MemoryError as error:
    print(error, field.generator**1000)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout == "the process for multiplying has died, most likely for lack of memory 2\n"
    assert not run.stderr
