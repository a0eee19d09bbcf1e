"""Polynomials, rational functions, their roots and their signs. Builds on scalars."""
