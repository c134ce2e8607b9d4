"""The patterns of Lua."""

FLAGS = ""
