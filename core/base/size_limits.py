"""Sizes past which input is refused. All lie well above real use."""

MAX_ROWS = 5_000_000
MAX_COLUMNS = 5_000
MAX_CELLS = 100_000_000
MAX_BYTES = 500_000_000
MAX_GROUPS = 1_000
MAX_MODES = 1_000
MAX_LABEL_LENGTH = 200
# With MAX_ROWS this keeps every total exact in a float.
MAX_COUNT = 1_000_000_000
MAX_TIME = 1e15
