"""Analyses of captures and empty matches, which show readers and writers where engines would disagree."""
