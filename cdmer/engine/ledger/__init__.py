"""From emission reductions to whole credits."""
