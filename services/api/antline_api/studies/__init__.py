"""Sweeps, comparisons and evaluations: the logic that the API's routes and the pages share."""
