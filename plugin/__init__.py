"""All that imports qgis. No soil rule lives here."""
