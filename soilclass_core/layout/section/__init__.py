"""The cross-section sheet."""
