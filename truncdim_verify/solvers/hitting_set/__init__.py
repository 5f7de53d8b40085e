"""Take rows, and give a set that meets them with a bound on its size. No graph is known here."""
