"""Whether a value that has been read is right, and what to say if it is not."""
