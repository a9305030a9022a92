"""Each goal as a function from a polytope to plain values, in the order that a user sees."""


def _permutations(polytope, kind):
    group = polytope.automorphism_group(kind)
    return group.order(), [str(generator) for generator in group.gens()]


GOALS = {
    "coordinates": lambda P: [list(row) for row in P.Vrepresentation() + P.Hrepresentation()],
    "incidences": lambda P: P.incidence_matrix(),
    "faces": lambda P: (P.f_vector(), [f.ambient_V_indices() for f in P.faces(1)]),
    "graph": lambda P: P.vertex_adjacency_matrix(),
    "polar": lambda P: P.translation(-P.center()).polar().incidence_matrix(),
    "placing": lambda P: list(P.triangulate(method="placing")),
    "pulling": lambda P: list(P.triangulate(method="pulling")),
    "volume": lambda P: P.volume(),
    "centroid": lambda P: P.centroid(),
    "integral": lambda P: P.integrate(f"[[1, {[2] + [0] * (P.ambient_dim() - 1)}]]"),
    "lattice points": lambda P: (P.integral_points_count(), P.integral_points()),
    "integral hull": lambda P: P.integral_hull().vertices_list(),
    "euclidean group": lambda P: _permutations(P, "euclidean"),
    "algebraic group": lambda P: _permutations(P, "algebraic"),
    "combinatorial group": lambda P: _permutations(P, "combinatorial"),
    "isomorphism": lambda P: P.isomorphism(-P),
}
