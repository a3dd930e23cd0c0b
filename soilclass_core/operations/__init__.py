"""One function for each operation, called by the command line, Processing and the dock alike."""
