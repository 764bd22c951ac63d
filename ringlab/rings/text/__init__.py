"""The one grammar of rings, elements and equations, and their printed forms."""
