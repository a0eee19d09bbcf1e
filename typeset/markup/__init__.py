"""The one reader of our LaTeX. Its tree is written by `engines/prose.py` and `html/prose.py`.

A new command needs a line in each writer's table. A new construct needs a node in `tree.py`, a
branch in `reader.py` and a case in each writer.
"""
