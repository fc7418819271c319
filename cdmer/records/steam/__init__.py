"""Heat from the steam and water that carry it."""
