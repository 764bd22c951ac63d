"""The search for a proof. Nothing in it is trusted. Start reading at `proving.py`."""
