"""Many projects at once: finding them, running them, and comparing them with an earlier state."""
