"""Whether a ring has a majority. docs/research/hardness.md has the proofs, which are not peer reviewed."""
