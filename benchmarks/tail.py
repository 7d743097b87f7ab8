"""Halvings by this checkout, beside those of others: `python benchmarks/tail.py [CHECKOUT ...]`.

Each checkout has a process of its own, and they take turns on every instance, so that they meet the same
machine. Times are CPU seconds, include exact verification, and are the best of a few runs.
"""

import argparse
import os
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from statistics import mean, median

ROOT = Path(__file__).parents[1]
# The family, the agents and the number of seeds. A median of 200 seeds still varies by a tenth or more.
CASES = {
    f"{family}-{agents}": (family, agents, seeds)
    for family, agents, seeds in [
        ("single", 20, 1_000),
        ("two", 12, 1_000),
        ("dense", 10, 300),
        ("short", 200, 300),
        ("beads", 100, 100),
        ("two", 70, 20),
        ("single", 1_000, 20),
    ]
} | {"seattle": (ROOT / "book" / "data" / "seattle-weather.csv", 0, 30)}
PROGRAM = """
import sys, time, numpy, chpaper
for line in sys.stdin:
    source, agents, seed = line.rsplit(maxsplit=2)
    if int(agents):
        instance = chpaper.random_instance(int(agents), source, seed=int(seed))
    else:
        instance = chpaper.load_table(source, count_rows=True)
    start = time.process_time()
    chpaper.solve(instance)
    print(time.process_time() - start, flush=True)
"""


def started(checkout: Path) -> "subprocess.Popen[str]":
    environment = {**os.environ, "PYTHONPATH": str(checkout.resolve()), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-B", "-P", "-c", PROGRAM]
    return subprocess.Popen(
        command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    )


def seconds(solver: "subprocess.Popen[str]", *instance: object) -> float:
    assert solver.stdout
    print(*instance, file=solver.stdin, flush=True)
    return float(solver.stdout.readline() or sys.exit("a checkout failed"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "others", nargs="*", type=Path, metavar="CHECKOUT", help="a folder that holds chpaper/"
    )
    parser.add_argument("--cases", nargs="+", choices=CASES, default=CASES, help="default: all")
    parser.add_argument("--first-seed", type=int, default=0, help="default: 0")
    parser.add_argument("--runs", type=int, default=2, help="for each instance; default: 2")
    options = parser.parse_args()
    if strays := [other for other in options.others if not (other / "chpaper").is_dir()]:
        parser.error(f"{strays[0]} has no folder chpaper")
    checkouts = {"this": ROOT} | {str(other): other for other in options.others}
    print("| case | checkout | median, ms | mean, ms | slowest, ms |\n| --- | --- | --- | --- | --- |")
    if hasattr(os, "sched_setaffinity"):  # on different cores, the same code can differ by a tenth
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    with ExitStack() as stack:
        solvers = [stack.enter_context(started(folder)) for folder in checkouts.values()]
        for case in options.cases:
            source, agents, seeds = CASES[case]
            best = []
            for seed in range(options.first_seed, options.first_seed + seeds):
                runs = [[seconds(s, source, agents, seed) for s in solvers] for _ in range(options.runs)]
                best.append([1_000 * min(times) for times in zip(*runs, strict=True)])
            for name, times in zip(checkouts, zip(*best, strict=True), strict=True):
                figures = " | ".join(f"{figure(times):,.2f}" for figure in (median, mean, max))
                print(f"| {case} | {name} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
