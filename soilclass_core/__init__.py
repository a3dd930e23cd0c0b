"""Soil classification, boring logs and reconnaissance from borehole data."""
