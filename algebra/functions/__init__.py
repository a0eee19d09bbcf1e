"""Functions of time: signals, equality, domains and integrals. Builds on matrices and below."""
