"""Linear systems and the Laplace transform. Builds on all the other packages."""
