"""What was found: as a report, in words, as a table, and in files."""
