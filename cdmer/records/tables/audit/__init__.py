"""Auditing a table's rows: those that hold no data, stand twice or should not count."""
