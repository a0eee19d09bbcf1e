"""Typst: its compiler, and our tree written as its source."""
