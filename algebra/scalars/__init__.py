"""Exact numbers and functions in one normal form. Imports only errors and budget."""
