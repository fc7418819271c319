"""CO2 from burning fossil fuel, by TOOL03."""
