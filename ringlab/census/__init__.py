"""Enumerating rings, and running a question over them."""
