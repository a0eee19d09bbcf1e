"""The marks of a whole term, joined in one gradebook."""
