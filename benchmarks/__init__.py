"""Measurements of speed and quality. `docs/benchmarks.md` lists the commands."""
