"""Reading a log: a table of dated rows, as plants keep them."""
