"""A user's life table, read unchanged from the download."""
