"""Time a draw with its worked solution, for each family and level.

Five families are also timed against SymPy's general routines, which find the answers alone.
A problem file of five parts is timed against the same parts as problems of their own.
"""

import argparse
from functools import partial
from pathlib import Path
from statistics import median
from time import process_time

import baseline

import eigensheet as es

LEVELS = (1, 2, 3)


def timed(work, case):
    start = process_time()
    work(case)
    return 1000 * (process_time() - start)


def milliseconds(work, cases):
    """The median, leaving out the first case, which pays for imports."""
    return median([timed(work, case) for case in cases][1:])


def answered(problem):
    es.grade(problem, problem.key)


def part_by_part(seed):
    """The parts of course/families/five_parts.toml, each drawn or posed and marked alone."""
    first = es.problem("controllability", seed, level=2, case="controllable", ask=["ctrb", "rank"])
    answered(first)
    A, B = first.givens["A"], first.givens["B"]
    answered(es.problem("internal-stability", given={"A": A}, ask=["eigenvalues", "internal"]))
    answered(es.problem("cayley-hamilton", given={"A": A, "power": 3}, ask=["charpoly"]))
    answered(es.problem("pole-placement", given={"A": A, "B": B, "poles": "-1, -2, -3"}, ask=["K"]))
    answered(es.problem("transfer-function", given={"A": A, "B": B, "C": "[1 0 0]"}, ask=["G"]))


def five_parts(seeds):
    es.use_course(Path(__file__).parent / "course")
    ways = (part_by_part, lambda seed: answered(es.problem("five-parts", seed)))
    # The two take turns, so that a busy machine slows both alike.
    times = [[timed(work, seed) for work in ways] for seed in seeds]
    apart, whole = map(median, zip(*times[1:], strict=True))
    print(f"\nFive parts, drawn and marked: {whole:.1f} ms as one problem file, ", end="")
    print(f"{apart:.1f} ms one by one, ratio {whole / apart:.2f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=21, choices=range(1, 1001), metavar="N")
    seeds = range(parser.parse_args().seeds + 1)
    print(f"{'median ms':28}" + "".join(f"{f'level {level}':>9}" for level in LEVELS), end="")
    print(f"{'SymPy, level 2':>16}{'ratio':>7}")
    for family in es.families():
        ours = {
            level: milliseconds(partial(es.problem, family.id, level=level), seeds)
            for level in family.levels
        }
        line = f"{family.id:28}"
        line += "".join(f"{ours[level]:9.1f}" if level in ours else " " * 9 for level in LEVELS)
        if family.id in baseline.ANSWERS:
            givens = [es.problem(family.id, seed, level=2).givens for seed in seeds]
            theirs = milliseconds(partial(baseline.answers, family.id), givens)
            line += f"{theirs:16.1f}{theirs / ours[2]:7.1f}"
        print(line.rstrip(), flush=True)
    five_parts(seeds)


if __name__ == "__main__":
    main()
