"""The parts of a QGIS style: symbols, expressions, and the rules of the borehole map."""
