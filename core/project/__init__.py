"""The project value, its edits, its file and the examples."""
