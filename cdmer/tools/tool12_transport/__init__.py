"""Road transport, by TOOL12 and by the methodologies' own equations."""
