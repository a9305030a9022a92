"""From the bytes of an input file to its words and matrices. Read ``parser`` first."""
