"""Files: graphs that are read, and models and pictures that are written."""
