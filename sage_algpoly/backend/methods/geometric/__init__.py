"""The methods that work on the coordinates: comparisons, maps, constructions and programs."""
