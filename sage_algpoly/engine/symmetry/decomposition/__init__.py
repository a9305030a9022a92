"""The facets of a cone up to a group of symmetries, by adjacency decomposition.

One facet is kept for each orbit. It is *done* once its ridges have been found, and the neighbour
at each of them is in a known orbit. The facets of a pointed cone are connected through their
ridges, so when all known orbits are done, there are no others. Three things make that fast
(Bremner, Dutour Sikirić and Schürmann, "Polyhedral representation conversion up to symmetries"):

- The ridges of a large facet are found by the same method, under the facet's own symmetries.
- Isomorphic faces are decomposed once, however they are reached.
- The largest facets are *spared* wherever the others are connected without them.

Read ``orbits`` first, and then ``planning``. ``books`` has the first two points, and ``sparing``
the last. ``neighbours`` turns about ridges, and ``chains`` tells orbits apart. ``messages`` and
``checkpoints`` are the forms in which work is sent away and written down.
"""
