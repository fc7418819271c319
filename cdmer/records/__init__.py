"""Plant records. Given queries and spans of days, they give quantities."""
