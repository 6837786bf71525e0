"""Turning the rows of each kind of table into life data."""
