"""Output files in Normaliz's notation. Read ``report`` first."""
