collect_ignore = ["make_samples.py"]  # It is a script, which imports another ringlab than this one.
