"""The worked example of Bruns's paper: the icosahedron of edge length 1."""

from itertools import product

from sage.all import Polyhedron, QuadraticField

import sage_algpoly  # noqa: F401 (registers the backend)

K = QuadraticField(5, "a")
long, short = (K.gen() + 1) / 4, K(1) / 2
rectangle = [(0, s * short, t * long) for s, t in product((1, -1), repeat=2)]
corners = [corner[k:] + corner[:k] for corner in rectangle for k in range(3)]

P = Polyhedron(vertices=corners, backend="algpoly")

print(P)
print("f-vector:", P.f_vector())
print("a support hyperplane:", max(P.inequalities_list()))
print("lattice normalized volume:", P.volume(measure="induced_lattice"))
print("Euclidean volume:", P.volume(), "~", P.volume().n(digits=12))
print("lattice points:", P.integral_points())
print("order of the Euclidean automorphism group:", P.automorphism_group().order())
