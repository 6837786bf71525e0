"""The functions that `core` exports."""
