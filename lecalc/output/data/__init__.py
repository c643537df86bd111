"""Files for other programs to read: batch rows, a fitted study and a report's record."""
