"""A site or a table written in other programs' formats."""
