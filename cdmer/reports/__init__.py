"""From a result to what people and programs read. No arithmetic, and no methodology."""
