"""Reduces groups of symmetries to automorphism groups of small coloured graphs.

Every reduction rests on one argument. Let ``G`` be the group that is asked for.

1. The graph is *invariant*: each element of ``G`` acts on it as an automorphism. Its colours may
   be residues or hashes, since a function of an invariant is an invariant.
2. The action is *faithful*: only the identity of ``G`` fixes all nodes.
3. Each generator of the graph's group is *verified*, in exact arithmetic, to come from an element
   of ``G``.

By 1 and 2, ``G`` is a subgroup of the graph's group, so nothing is missed. By 3 it is all of it,
and the verified elements generate it. If 3 fails, the graph knew too little, and a more detailed
one takes its place. A collision of colours can thus cost time, but never a symmetry.

The search for the automorphisms of a graph is handed in, as a ``graphs.Search``. Which generators
are found depends on it; the group does not.
"""
