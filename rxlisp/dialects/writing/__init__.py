"""What the writers share: `adapter` restates a tree under a target's rules, and `printer` spells it."""
