"""Groups of permutations, through Sage's graph search and GAP."""
