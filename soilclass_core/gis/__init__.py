"""GIS data as plain layers, the doors that carry it, and the site file."""
