"""The sheets of a borrow assessment."""
