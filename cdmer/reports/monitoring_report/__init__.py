"""The report to hand in, in the order of a CDM monitoring report. One outline serves HTML and Markdown."""
