"""The import dialog, and the project's layers as sources."""
