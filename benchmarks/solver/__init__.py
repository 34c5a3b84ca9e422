"""The solver on public and seeded lines, beside its peers: `python -m benchmarks.solver -h`."""
