"""Many rings at once: `enumeration/` lists them, `atlas/` stores them, and `census/` asks them questions."""
