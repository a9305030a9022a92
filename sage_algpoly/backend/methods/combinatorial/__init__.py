"""The methods that need the incidences alone: faces, graphs and combinatorial types."""
