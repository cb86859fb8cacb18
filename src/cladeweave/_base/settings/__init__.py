"""The settings that shape a result, each declared once in `declarations`."""
