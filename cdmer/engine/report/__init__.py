"""What the user writes for the report. Nothing here is imported for a project without `report`."""
