"""The classification systems, and how classes attach to strata and boreholes."""
