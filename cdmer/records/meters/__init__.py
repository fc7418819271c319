"""Late calibrations, and cumulative readings."""
