"""Typing a table's columns: numbers, units and dates."""
