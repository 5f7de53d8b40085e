"""A claim on finitely many cases: the campaign, sweeps by kernels, and fits."""
