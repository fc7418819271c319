"""Monitoring logs: tables of dated rows, as plants keep them."""
