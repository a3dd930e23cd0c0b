"""Boring logs, laid out."""
