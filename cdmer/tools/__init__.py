"""What the methodologies share."""
