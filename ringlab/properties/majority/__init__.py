"""Whether a ring has a majority. docs/beyond-the-paper.md has the proofs, which are not peer reviewed."""
