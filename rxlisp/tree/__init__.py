"""What a pattern is: typed nodes, character sets and analyses. Private; imports no other layer."""
