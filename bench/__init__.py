"""Benchmarks. Each module but `measure` has a `run` that prints its figures beside their targets."""
