"""Sheets through Jinja templates to SVG, HTML and PDF."""
