"""Life data and the risk matrix, as immutable values, with their counting and their edits."""
