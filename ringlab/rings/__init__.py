"""Rings, elements, ideals, homomorphisms, constructions and text."""
__all__: list[str] = []
