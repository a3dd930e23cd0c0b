"""Questions asked of a classified site: checks, slices, sections, routes and borrow sources."""
