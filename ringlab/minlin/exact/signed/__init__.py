"""Equations in at most two unknowns over Z/2, as a signed graph whose frustration is to be least."""
