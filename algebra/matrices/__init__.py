"""Matrices and their spectra. Builds on scalars and polynomials."""
