"""The traced quantity and what stands directly on it. No I/O and no methodology."""
