"""What is too large for sets of Python objects. A small case imports nothing from here."""
