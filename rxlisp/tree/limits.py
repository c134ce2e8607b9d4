"""How large a pattern may be."""

MAX_DEPTH = 200
MAX_NODES = 1_000_000
MAX_FILE_BYTES = 16 * 1024 * 1024
MAX_COUNT = 2**32 - 2  # the largest count that `re` takes
