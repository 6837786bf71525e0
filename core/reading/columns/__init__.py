"""Deciding what each column holds, and asking when that is not certain."""
