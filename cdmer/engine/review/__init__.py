"""What is held against the figures once they stand."""
