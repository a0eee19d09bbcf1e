"""The one reader of our LaTeX. `engines/prose.py` and `html/prose.py` write its tree.

A new command, or an environment that wraps its content, takes one line in each writer's table.
"""
