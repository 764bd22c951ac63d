"""Reports that several tests read, each made and verified once."""

import json
from functools import cache

import ringlab as rl


def verified_report(ring):
    """The ring's report, which has been through JSON and the checker."""
    return _verified_report(str(rl.ring(ring)))


@cache
def _verified_report(text):
    report = rl.classify(text)
    data = json.loads(json.dumps(report.to_dict()))
    rl.verify(data)
    assert rl.Report.from_dict(data) == report
    return report
