"""The HTTP service. `app.create_app` wires its parts, and `server` puts it on a port.

The routes are public. The Python names in this package are internal and may change in any release.
"""
