"""Benchmarks of the service. Each starts its own servers and processes, on loopback."""
