"""What the reader makes of a table that no project uses yet."""
