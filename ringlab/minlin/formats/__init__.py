"""The forms in which a system arrives: `.lin` text, a signed edge list, a matrix or a graph."""
