"""Linear algebra and Gröbner bases over Z/m. Knows no ring class."""
