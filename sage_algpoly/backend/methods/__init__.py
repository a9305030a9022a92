"""The methods of a polyhedron, a mixin for each goal. ``classes`` puts them together."""
