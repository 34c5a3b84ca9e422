"""What the API and the workers share: settings, tables, the run's state machine and the queue.

The Python names in this package are internal and may change in any release. The `ANTLINE_*`
settings are public.
"""
