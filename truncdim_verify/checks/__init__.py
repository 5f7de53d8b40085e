"""What is checked. Each package supplies cases, a judge and ways to shrink."""
