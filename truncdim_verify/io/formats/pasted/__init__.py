"""Values pasted from a program, JSON, and typed edges. They are parsed, never evaluated."""
