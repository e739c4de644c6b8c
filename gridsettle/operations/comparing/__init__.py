"""Jobs that set one result beside another, and store nothing."""
