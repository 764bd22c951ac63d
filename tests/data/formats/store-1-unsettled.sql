-- A store of the first release, with a ring that its theorems left open and that limits left undecided.
PRAGMA application_id = 1919705442;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE batches (
    id INTEGER PRIMARY KEY,
    question TEXT NOT NULL,
    digest TEXT NOT NULL,
    size TEXT NOT NULL,
    examined INTEGER NOT NULL,
    UNIQUE (question, digest)
);
INSERT INTO "batches" VALUES(1,'{"query": "inapproximable", "reports": true, "ring_time_limit": 60.0, "ringlab": "0.1.0"}','6433a07690069f2876762b17d85f107fdbc1200d7b94d793072a89f956c08138','128',1);
INSERT INTO "batches" VALUES(2,'{"query": "open", "reports": true, "ring_time_limit": 60.0, "ringlab": "0.1.0"}','6433a07690069f2876762b17d85f107fdbc1200d7b94d793072a89f956c08138','128',1);
INSERT INTO "batches" VALUES(3,'{"query": "lineal", "reports": true, "ring_time_limit": 60.0, "ringlab": "0.1.0"}','6433a07690069f2876762b17d85f107fdbc1200d7b94d793072a89f956c08138','128',1);
INSERT INTO "batches" VALUES(4,'{"properties": ["open"], "reports": false, "ring_time_limit": 60.0, "ringlab": "0.1.0"}','6433a07690069f2876762b17d85f107fdbc1200d7b94d793072a89f956c08138','128',1);
INSERT INTO "batches" VALUES(5,'{"properties": ["lineal"], "reports": false, "ring_time_limit": 60.0, "ringlab": "0.1.0"}','6433a07690069f2876762b17d85f107fdbc1200d7b94d793072a89f956c08138','128',1);
INSERT INTO "batches" VALUES(6,'{"properties": ["bergen"], "reports": false, "ring_time_limit": 60.0, "ringlab": "0.1.0"}','931703c38b66e434f5646fea6d79dae59a5ee675a6a4f0b2ef9c484cb34a2970','4',1);
INSERT INTO "batches" VALUES(7,'{"properties": ["bergen"], "reports": false, "ring_time_limit": 60.0, "ringlab": "0.1.0"}','6433a07690069f2876762b17d85f107fdbc1200d7b94d793072a89f956c08138','128',1);
INSERT INTO "batches" VALUES(8,'{"query": "not bergen", "reports": true, "ring_time_limit": 60.0, "ringlab": "0.1.0"}','6433a07690069f2876762b17d85f107fdbc1200d7b94d793072a89f956c08138','128',1);
INSERT INTO "batches" VALUES(9,'{"query": "bergen", "reports": true, "ring_time_limit": 60.0, "ringlab": "0.1.0"}','6433a07690069f2876762b17d85f107fdbc1200d7b94d793072a89f956c08138','128',1);
CREATE TABLE rings (
    batch INTEGER NOT NULL REFERENCES batches,
    position INTEGER NOT NULL,
    ring TEXT NOT NULL,
    decided INTEGER NOT NULL,
    answers TEXT NOT NULL,
    report TEXT,
    PRIMARY KEY (batch, position)
);
INSERT INTO "rings" VALUES(2,0,'GF(2)[x,y,z]/(x^2 + x*y + y^2, y*z, z^2, x^3, x^2*y)',1,'{"field": "no", "local": "yes", "chain": "no", "bergen": "no", "lineal": "yes", "helly": "yes", "approximable": "no", "inapproximable": "no", "open": "yes"}','{"format": 1, "ring": "GF(2)[x,y,z]/(x^2 + x*y + y^2, y*z, z^2, x^3, x^2*y)", "order": 128, "properties": {"field": {"answer": "no", "reason": "it has zero divisors", "certificate": {"kind": "zero_divisors", "a": "x", "b": "x*z"}}, "local": {"answer": "yes", "reason": "the residue field has 2 elements", "certificate": {"kind": "maximal_ideal", "generators": ["x", "y", "z"]}}, "chain": {"answer": "no", "reason": "two ideals are incomparable", "certificate": {"kind": "incomparable_ideals", "a": "x", "b": "y"}}, "bergen": {"answer": "no", "reason": "no matching coset partition leads down to 0", "certificate": {"kind": "derivation", "ideal": ["1"], "steps": [{"a": "x", "b": "x + y", "rule": "cancel", "premises": [], "r": "z"}, {"a": "x*y + y^2", "b": "y^2", "rule": "times", "premises": [1], "r": "x"}, {"a": "x*y", "b": "x*y + y^2", "rule": "times", "premises": [1], "r": "y"}, {"a": "x*y + y^2", "b": "0", "rule": "coset", "premises": [2, 3], "r": null}]}}, "lineal": {"answer": "yes", "reason": "its 6 annihilators form a chain", "certificate": {"kind": "annihilator_chain", "elements": ["1", "x", "y", "z", "x*z", "0"], "no_cancellations": null}}, "helly": {"answer": "yes", "reason": "it is lineal, and lineal rings are Helly (prop:lineal-is-helly)", "certificate": {"kind": "annihilator_chain", "elements": ["1", "x", "y", "z", "x*z", "0"], "no_cancellations": null}}}, "complexity": {"approximable": "open", "factor_at_least": 1, "factor_at_most": null, "reasons": ["Neither Bergen nor a fiber product of Bergen rings: no known algorithm applies", "Unless FPT = W[1], Min-r-Lin has no constant factor for r \u2265 3 (cor:gap-min3lin(ring)-is-hard)"], "evidence": []}}');
INSERT INTO "rings" VALUES(3,0,'GF(2)[x,y,z]/(x^2 + x*y + y^2, y*z, z^2, x^3, x^2*y)',1,'{"lineal": "yes", "field": "no", "local": "yes", "chain": "no", "bergen": "no", "helly": "yes", "approximable": "no", "inapproximable": "no", "open": "yes"}','{"format": 1, "ring": "GF(2)[x,y,z]/(x^2 + x*y + y^2, y*z, z^2, x^3, x^2*y)", "order": 128, "properties": {"field": {"answer": "no", "reason": "it has zero divisors", "certificate": {"kind": "zero_divisors", "a": "x", "b": "x*z"}}, "local": {"answer": "yes", "reason": "the residue field has 2 elements", "certificate": {"kind": "maximal_ideal", "generators": ["x", "y", "z"]}}, "chain": {"answer": "no", "reason": "two ideals are incomparable", "certificate": {"kind": "incomparable_ideals", "a": "x", "b": "y"}}, "bergen": {"answer": "no", "reason": "no matching coset partition leads down to 0", "certificate": {"kind": "derivation", "ideal": ["1"], "steps": [{"a": "x", "b": "x + y", "rule": "cancel", "premises": [], "r": "z"}, {"a": "x*y + y^2", "b": "y^2", "rule": "times", "premises": [1], "r": "x"}, {"a": "x*y", "b": "x*y + y^2", "rule": "times", "premises": [1], "r": "y"}, {"a": "x*y + y^2", "b": "0", "rule": "coset", "premises": [2, 3], "r": null}]}}, "lineal": {"answer": "yes", "reason": "its 6 annihilators form a chain", "certificate": {"kind": "annihilator_chain", "elements": ["1", "x", "y", "z", "x*z", "0"], "no_cancellations": null}}, "helly": {"answer": "yes", "reason": "it is lineal, and lineal rings are Helly (prop:lineal-is-helly)", "certificate": {"kind": "annihilator_chain", "elements": ["1", "x", "y", "z", "x*z", "0"], "no_cancellations": null}}}, "complexity": {"approximable": "open", "factor_at_least": 1, "factor_at_most": null, "reasons": ["Neither Bergen nor a fiber product of Bergen rings: no known algorithm applies", "Unless FPT = W[1], Min-r-Lin has no constant factor for r \u2265 3 (cor:gap-min3lin(ring)-is-hard)"], "evidence": []}}');
INSERT INTO "rings" VALUES(4,0,'GF(2)[x,y,z]/(x^2 + x*y + y^2, y*z, z^2, x^3, x^2*y)',1,'{"open": "yes"}',NULL);
INSERT INTO "rings" VALUES(5,0,'GF(2)[x,y,z]/(x^2 + x*y + y^2, y*z, z^2, x^3, x^2*y)',1,'{"lineal": "yes"}',NULL);
INSERT INTO "rings" VALUES(6,0,'Z/4',1,'{"bergen": "yes"}',NULL);
INSERT INTO "rings" VALUES(7,0,'GF(2)[x,y,z]/(x^2 + x*y + y^2, y*z, z^2, x^3, x^2*y)',0,'{"bergen": "undecided"}',NULL);
INSERT INTO "rings" VALUES(8,0,'GF(2)[x,y,z]/(x^2 + x*y + y^2, y*z, z^2, x^3, x^2*y)',0,'{"bergen": "undecided"}',NULL);
INSERT INTO "rings" VALUES(9,0,'GF(2)[x,y,z]/(x^2 + x*y + y^2, y*z, z^2, x^3, x^2*y)',0,'{"bergen": "undecided"}',NULL);
COMMIT;
