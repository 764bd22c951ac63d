-- A store of format 1, as SQL. Every later version must read it.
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
INSERT INTO "batches" VALUES(1,'{"properties": ["field", "local", "chain", "bergen", "lineal", "helly", "fully_convex", "condition_p", "z_hole_free", "n_hole_free", "z_one_convex", "no_cancellations", "weak_monomial_order", "approximable", "inapproximable", "open"], "reports": false, "ring_time_limit": 60.0, "ringlab": "0.1.0"}','86a03be3ff49173c4268bb9bf1b5f581794b60188d9eef501f8e82c96b25887a','3',3);
INSERT INTO "batches" VALUES(2,'{"query": "not local", "reports": true, "ring_time_limit": 60.0, "ringlab": "0.1.0"}','773d3100356e730938344740f01219f923a6d77a763b27de2e124767899054e5','4',4);
CREATE TABLE rings (
    batch INTEGER NOT NULL REFERENCES batches,
    position INTEGER NOT NULL,
    ring TEXT NOT NULL,
    decided INTEGER NOT NULL,
    answers TEXT NOT NULL,
    report TEXT,
    PRIMARY KEY (batch, position)
);
INSERT INTO "rings" VALUES(1,0,'GF(2)[x,y]/(x^3, y)',1,'{"field": "no", "local": "yes", "chain": "yes", "bergen": "yes", "lineal": "yes", "helly": "yes", "fully_convex": "yes", "condition_p": "yes", "z_hole_free": "yes", "n_hole_free": "yes", "z_one_convex": "yes", "no_cancellations": "yes", "weak_monomial_order": "yes", "approximable": "yes", "inapproximable": "no", "open": "no"}',NULL);
INSERT INTO "rings" VALUES(1,1,'GF(2)[x,y]/(x^2, x*y, y^2)',1,'{"field": "no", "local": "yes", "chain": "no", "bergen": "yes", "lineal": "yes", "helly": "yes", "fully_convex": "yes", "condition_p": "yes", "z_hole_free": "yes", "n_hole_free": "yes", "z_one_convex": "yes", "no_cancellations": "yes", "weak_monomial_order": "yes", "approximable": "yes", "inapproximable": "no", "open": "no"}',NULL);
INSERT INTO "rings" VALUES(1,2,'GF(2)[x,y]/(x, y^3)',1,'{"field": "no", "local": "yes", "chain": "yes", "bergen": "yes", "lineal": "yes", "helly": "yes", "fully_convex": "yes", "condition_p": "yes", "z_hole_free": "yes", "n_hole_free": "yes", "z_one_convex": "yes", "no_cancellations": "yes", "weak_monomial_order": "yes", "approximable": "yes", "inapproximable": "no", "open": "no"}',NULL);
INSERT INTO "rings" VALUES(2,3,'GF(2) x GF(2)',1,'{"local": "no", "field": "no", "chain": "no", "bergen": "no", "lineal": "no", "helly": "yes", "approximable": "yes", "inapproximable": "no", "open": "no"}','{"format": 1, "ring": "GF(2) x GF(2)", "order": 4, "properties": {"field": {"answer": "no", "reason": "it has zero divisors", "certificate": {"kind": "zero_divisors", "a": "(1, 0)", "b": "(0, 1)"}}, "local": {"answer": "no", "reason": "it has 2 local factors", "certificate": {"kind": "idempotent", "e": "(1, 0)"}}, "chain": {"answer": "no", "reason": "two ideals are incomparable", "certificate": {"kind": "incomparable_ideals", "a": "(1, 0)", "b": "(0, 1)"}}, "bergen": {"answer": "no", "reason": "lineal is no, and Bergen rings are lineal (prop:bergenislineal)", "certificate": {"kind": "magic_square", "a": "(1, 0)", "b": "(0, 1)", "c": "(0, 1)", "d": "(1, 0)"}}, "lineal": {"answer": "no", "reason": "it has a magic square", "certificate": {"kind": "magic_square", "a": "(1, 0)", "b": "(0, 1)", "c": "(0, 1)", "d": "(1, 0)"}}, "helly": {"answer": "yes", "reason": "each local factor is Helly (prop:helly-direct-sum)", "certificate": {"kind": "helly_factors", "factors": [{"ring": "GF(2)", "certificate": {"kind": "annihilator_chain", "elements": ["1", "0"], "no_cancellations": null}}, {"ring": "GF(2)", "certificate": {"kind": "annihilator_chain", "elements": ["1", "0"], "no_cancellations": null}}]}}}, "complexity": {"approximable": "yes", "factor_at_least": 2, "factor_at_most": 2, "reasons": ["Under ETH, a ring that is not lineal has no factor below 2 (thm:incomparable-annihilators)", "For the factor GF(2), Min-2-Lin over a field is in FPT", "The factors of the summands add up (prop:sumapproximation); this is a principal ideal ring", "Unless FPT = W[1], Min-r-Lin has no constant factor for r \u2265 3 (cor:gap-min3lin(ring)-is-hard)"], "evidence": []}}');
COMMIT;
