"""A table from a published study: entered once, checked for slips, and used by any case."""
