"""The check of a proof, in integer and ring arithmetic. Start reading at `proof.py`."""
