"""What long commands share: work on every core, and output that is replaced whole."""
