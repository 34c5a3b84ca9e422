"""`auto`: a station-wise beam that the colony steers, an exact search, and smoothing."""
