"""The checker of one graph's value."""
