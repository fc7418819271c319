"""Finding the table: its files, its sheets and its header."""
