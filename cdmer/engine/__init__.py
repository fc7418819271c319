"""What every project is, whatever its methodology."""
