"""Methane from solid waste disposal sites, by the yearly model of TOOL04."""
