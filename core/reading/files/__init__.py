"""From the bytes of a text file or workbook to a grid of text cells."""
