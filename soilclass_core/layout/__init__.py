"""Pages laid out in points: logs, charts, reports and reconnaissance sheets."""
