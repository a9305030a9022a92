"""Makes Sage's objects in bulk, without delaying an interrupt."""
