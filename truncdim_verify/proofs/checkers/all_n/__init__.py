"""The checker of a value on all strips or rings of one cell."""
