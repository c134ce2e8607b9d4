"""What the writers share: `adapter` restates a tree under a target's rules, and `printer` spells it."""

# Each nested import takes several frames. Starting from the far end of the chain spares a caller who has few.
from . import neighbours as neighbours
