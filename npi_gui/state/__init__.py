"""The open document, its undo stack, and results computed in the background."""
