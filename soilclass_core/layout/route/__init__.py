"""The sheets of a route assessment."""
