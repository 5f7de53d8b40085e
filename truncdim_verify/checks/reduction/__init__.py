"""Gadgets and their lemmas, tested on instances of a source problem."""
