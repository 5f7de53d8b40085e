"""The engines. Families share no model, so that their agreement means something."""
