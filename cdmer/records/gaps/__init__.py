"""Days that a log lacks, and how they are filled."""
