"""The rings, elements and equations that texts stand for."""
