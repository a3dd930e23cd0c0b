"""Files to tables, and tables to a site."""
