"""A claim on all graphs of a class, such as all trees."""
