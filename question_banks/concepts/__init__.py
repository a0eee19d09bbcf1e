"""Statements to judge, and counterexamples to find."""
