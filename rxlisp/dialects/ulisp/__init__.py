"""The regexes of uLisp: the operators of Perl with the escapes of Lua."""

FLAGS = "imsx"
