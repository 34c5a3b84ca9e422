"""The routes, a module for each kind of thing. Each parses, calls the store, and renders."""
