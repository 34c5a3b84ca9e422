"""The `antline` command. Each command imports what it needs when it runs, to start quickly.

The commands and their flags are public. The Python names in this package are internal and may
change in any release.
"""
