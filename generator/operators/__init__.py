"""Systems given by a formula for the output: reading it, proving a property, refuting one."""
