"""Real servers and Antline processes on free loopback ports, for the tests and the benchmarks."""
