"""Sets of real points that inequalities describe, and exact decisions about them."""
