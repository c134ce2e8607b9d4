"""The patterns of Lua."""
