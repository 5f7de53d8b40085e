"""A claim on the strips or rings of one cell, for all n."""
