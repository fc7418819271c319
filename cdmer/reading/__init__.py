"""From bytes to located, typed values."""
