"""Check a formula or a bound on a family or a class of graphs. docs/claims.md is the guide."""
