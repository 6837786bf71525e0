"""The kinds of entry in the scenario list, and the curve that each one gives."""
