"""Emissions of the electricity consumed, by TOOL05."""
