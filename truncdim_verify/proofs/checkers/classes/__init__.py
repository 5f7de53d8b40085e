"""The checker of a bound over all trees, or over all graphs of a tree-like class."""
