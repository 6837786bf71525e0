"""Reading the cells of a column as times, dates, status codes or names."""
