"""Tables, read by their shape. reader.py names the phases, and the other files hold their rules."""
