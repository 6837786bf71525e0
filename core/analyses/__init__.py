"""One module for each question that the program answers."""
