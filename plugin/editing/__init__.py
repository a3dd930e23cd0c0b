"""Editing a site in QGIS: forms, and results and rows that follow the edits."""
