"""QGIS's own forms for a site's tables: described once, for the plugin to apply and the site file to store."""
