"""Quantities from logs, meters and steam tables, with the checks that verifiers make of them."""
