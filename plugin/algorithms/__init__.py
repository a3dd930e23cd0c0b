"""The Processing algorithms: thin wrappers over the core's operations."""
