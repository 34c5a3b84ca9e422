"""A long pass of Schemathesis: `python -m benchmarks.service.conformance ENGINE`."""

import argparse
import sys

from benchmarks.service.setup import ENGINES, deployed
from tests.rig.conformance import run_schemathesis


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("engine", choices=ENGINES)
    parser.add_argument("--examples", type=int, default=50, help="for each operation")
    parser.add_argument("--seed", type=int, default=0)
    asked = parser.parse_args()
    with deployed(asked.engine, max_time_limit=0.2) as deployment:
        deployment.serve()
        phases = "examples,coverage,fuzzing,stateful"
        done = run_schemathesis(deployment, examples=asked.examples, seed=asked.seed, phases=phases)
        errors = [line for line in deployment.log() if line["level"] in ("error", "critical")]
    print(done.stdout, done.stderr, f"Errors in the service's log: {len(errors)}", *errors[:3])
    sys.exit(bool(done.returncode or errors))


if __name__ == "__main__":
    main()
