"""Warranty triangles (Nevada charts): a row for each lot shipped, and a column of returns for each period."""
