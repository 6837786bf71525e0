"""The statistics, as functions over arrays."""
