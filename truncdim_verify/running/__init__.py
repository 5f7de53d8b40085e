"""Workers, the scheduler of engines, and campaigns of many cases."""
