"""The one reader behind the window, paste, drag and drop, the command and the Python API.

`reader.py` runs these steps in order:

    files/         bytes or a DataFrame → a `Grid` of cells
    find_table.py  the grid → a `SourceTable` of headers and data rows
    columns/       a `Role` for each column
    values/        cells → numbers, dates, codes and names
    layouts/       rows → `LifeData`; warranty/ does this and the roles for a warranty triangle

Notices and bad cells are collected in an `ImportLog`. Where a guess could change the result, an
`AmbiguityError` is raised, and the user settles it through `ImportOptions`.
"""
