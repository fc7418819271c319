"""The CDM's shared calculations, each with its keys, equations, defaults and findings."""
