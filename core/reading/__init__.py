"""The one reader behind the window, paste, drag and drop, the command and the Python API.

file → `Grid` of text → `SourceTable` under a header → a role for each column → `LifeData`.
"""
