"""Methane that escapes a flare, by TOOL06."""
