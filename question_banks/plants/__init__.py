"""Physical plants, each a problem file."""
