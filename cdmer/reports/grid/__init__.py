"""A grid's margins in each output."""
