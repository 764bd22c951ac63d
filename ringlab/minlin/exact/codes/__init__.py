"""Systems over a field as decoding problems: the broken rows are the support of a word in a coset."""
