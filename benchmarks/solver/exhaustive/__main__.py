"""Compare Antline with exhaustive search on small staffed lines. Exits with 1 if they disagree."""

import argparse
import faulthandler
import json
import sys
import time
from collections import Counter, defaultdict

import antline
from benchmarks.solver.exhaustive.agreement import SECONDS, Comparison, Outcome
from benchmarks.solver.exhaustive.lines import OTHERS, STAFFING, SmallLine, small_line

_GRACE_SECONDS = 120  # past the time limits, before a line counts as hanging


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks.solver.exhaustive", description=__doc__)
    add = parser.add_argument
    add("--lines", type=int, default=5000, metavar="N", help="how many (%(default)s)")
    add("--first", type=int, default=0, metavar="SEED", help="of the first line (%(default)s)")
    add("--tasks", type=int, choices=range(3, 9), default=6, help="the most (%(default)s)")
    add("--seconds", type=float, default=SECONDS, metavar="S", help="for a line (%(default)s)")
    add("--stop-after", type=int, metavar="N", help="end at this many disagreements")
    return parser.parse_args()


def _combinations(line: SmallLine) -> list[str]:
    """The rows of the report in which `auto`'s answer for a line counts."""
    staffing = [feature for feature in line.features if feature in STAFFING]
    others = [feature for feature in line.features if feature in OTHERS]
    if "confidence" not in line.options and "spreads" in others:
        others.remove("spreads")
    return [
        f"auto: {' + '.join(staffing)}",
        *(f"auto, pairs: {one} + {other}" for one in staffing for other in others),
        f"auto, goals: {line.goal or 'none'}",
    ]


def _report(counts: dict[str, Counter[Outcome]]) -> None:
    print(f"\n{'':<44}", *(f"{outcome:>11}" for outcome in Outcome))
    for row in sorted(counts):
        print(f"{row:<44}", *(f"{counts[row][outcome]:>11}" for outcome in Outcome))


def main() -> int:
    arguments = _arguments()
    antline.compile_kernels(staffed=True)
    counts: dict[str, Counter[Outcome]] = defaultdict(Counter)
    failed: list[int] = []
    started, lines = time.perf_counter(), 0
    for seed in range(arguments.first, arguments.first + arguments.lines):
        # A kernel that never returns cannot be interrupted, so that ends the program.
        faulthandler.dump_traceback_later(2 * arguments.seconds + _GRACE_SECONDS, exit=True)
        if sys.stderr.isatty():
            print(f"seed {seed}", end="\r", file=sys.stderr)
        line, lines = small_line(seed, arguments.tasks), lines + 1
        comparison = Comparison(line.document, line.options)
        runs = {"auto": (comparison.with_auto(arguments.seconds), _combinations(line))}
        if "team" not in line.features:
            row = _combinations(line)[0].replace("auto", "aco")
            runs["aco"] = comparison.with_aco(arguments.seconds), [row]
        for algorithm, ((outcome, reason), rows) in runs.items():
            for row in rows:
                counts[row][outcome] += 1
            if not outcome.agrees:
                failed.append(seed)
                print(f"seed {seed}, {algorithm}, {outcome}: {reason}")
                print(f"  document: {json.dumps(line.document)}")
                print(f"  options: {json.dumps(line.options)}", flush=True)
        if arguments.stop_after and len(failed) >= arguments.stop_after:
            break
    faulthandler.cancel_dump_traceback_later()
    _report(counts)
    seconds = time.perf_counter() - started
    print(f"\n{lines} lines in {seconds:.0f} s, of which {len(set(failed))} disagree")
    if failed:
        print("seeds:", *sorted(set(failed)))
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
