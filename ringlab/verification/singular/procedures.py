"""The Singular procedures from which a script is made. A script holds only those that it calls.

An ideal of the ring is an ideal of the polynomial ring that includes `zero`, the ideal of the relations.
"""

import re

_SOURCE = """
// Each condition goes through here.
proc claim(int holds, string subject, string statement) {
  if (holds != 1) { failures++; print("FAILED: " + subject + ": " + statement); }
}

// The report states an answer, and a certificate of its kind shows one.
proc answer(string subject, string stated, string shown) {
  claim(stated == shown, subject, "the certificate shows this answer");
}

// Whether f is 0 in the ring.
proc isZero(poly f) { return(reduce(f, zero) == 0); }

// Whether the ideal I of the ring lies in the ideal J.
proc within(ideal I, ideal J) { return(size(reduce(I, std(J + zero))) == 0); }

proc annihilator(poly a) {
  if (isZero(a)) { return(ideal(1)); }
  return(quotient(zero, ideal(a)));
}

// The number of elements of the ring modulo I. Over the integers, each monomial
// contributes the gcd of the leading coefficients of the leading terms that divide it.
proc elementCount(ideal I) {
  ideal G = std(I + zero);
  if (char(basering) > 0) { return(bigint(char(basering))^vdim(G)); }
  bigint total = 1; bigint c; int i; int j;
  ideal layer = 1; ideal higher;
  while (size(layer) > 0) {
    higher = 0;
    for (i = 1; i <= ncols(layer); i++) {
      c = 0;
      for (j = 1; j <= ncols(G); j++) {
        if (layer[i] / leadmonom(G[j]) != 0) { c = gcd(c, bigint(leadcoef(G[j]))); }
      }
      if (c < 0) { c = -c; }
      if (c == 0) { ERROR("the ring is infinite"); }
      if (c > 1) { total = total * c; higher = higher + layer[i] * maxideal(1); }
    }
    layer = simplify(higher, 4 + 2);  // without repeats and zeros
  }
  return(total);
}

// f^n modulo the standard basis G, by repeated squaring.
proc raised(poly f, bigint n, ideal G) {
  poly result = 1;
  while (n > 0) {
    if (n mod 2 == 1) { result = reduce(result * f, G); }
    f = reduce(f * f, G);
    n = n div 2;
  }
  return(result);
}

proc idempotent(string subject, poly e) {
  claim(isZero(e*e - e), subject, "e^2 = e");
  claim(!isZero(e) and !isZero(e - 1), subject, "e is neither 0 nor 1");
}

proc zeroDivisors(string subject, poly a, poly b) {
  claim(!isZero(a) and !isZero(b), subject, "neither a nor b is 0");
  claim(isZero(a*b), subject, "ab = 0");
}

proc incomparableIdeals(string subject, poly a, poly b) {
  claim(!within(a, b) and !within(b, a), subject, "neither of a and b divides the other");
}

// The nilpotency index of an element is at most the binary logarithm of the ring's order.
proc nilpotent(string subject, ideal M) {
  bigint count = elementCount(0); int index = 1; int k;
  while (count > 1) { count = count div 2; index++; }
  for (k = 1; k <= ncols(M); k++) {
    claim(raised(M[k], index, zero) == 0, subject, "each generator of M is nilpotent");
  }
}

// Let R/M have p^d elements, and let g^(p^k) - g be a unit in it for 0 < k < d. Then g has
// degree d or more in each residue field, which is therefore all of R/M.
proc maximal(string subject, ideal M, bigint p, int d, poly g) {
  if (p < 2147483647) { claim(prime(int(p)) == p, subject, "p is a prime"); }
  claim(within(poly(p), M) and elementCount(M) == p^d, subject, "R/M has p^d elements, and p = 0 in it");
  ideal G = std(M + zero); poly conjugate = g; int k;
  for (k = 1; k < d; k++) {
    conjugate = raised(conjugate, p, G);
    claim(within(1, M + (conjugate - g)), subject, "R/M is a field");
  }
}

proc magicSquare(string subject, poly a, poly b, poly c, poly d) {
  claim(isZero(a*b) and isZero(c*d), subject, "ab = cd = 0");
  claim(!isZero(a*d) and !isZero(b*c), subject, "neither ad nor bc is 0");
}

// An ideal meets the coset d + C exactly when d lies in its sum with C.
proc tangle(string subject, poly a, poly b, poly c, poly d) {
  ideal A = annihilator(a); ideal B = annihilator(b); ideal C = annihilator(c);
  claim(within(d, A + C), subject, "Ann(a) meets d + Ann(c)");
  claim(within(d, B + C), subject, "Ann(b) meets d + Ann(c)");
  claim(!within(d, intersect(A, B) + C), subject, "the three sets have no common element");
}

proc annihilatorChain(string subject, list elements) {
  ideal smaller = annihilator(elements[1]); ideal larger; int k;
  claim(within(smaller, 0), subject, "the first annihilator is 0");
  for (k = 2; k <= size(elements); k++) {
    larger = annihilator(elements[k]);
    claim(within(smaller, larger) and !within(larger, smaller), subject,
          "annihilator " + string(k) + " strictly includes the one before");
    smaller = larger;
  }
  claim(within(1, smaller), subject, "the last annihilator is the ring");
}

// Whether {a, b} = {p, q}.
proc samePair(poly a, poly b, poly p, poly q) {
  return((isZero(a - p) and isZero(b - q)) or (isZero(a - q) and isZero(b - p)));
}

// Whether any partition into cosets that keeps each pair together keeps a with b.
// The class of pair i includes pairs[i][1] + D[i], and two classes that meet are one.
proc joinedByCosets(poly a, poly b, list pairs) {
  list D; int i; int j; int grew = 1;
  for (i = 1; i <= size(pairs); i++) { D[i] = ideal(pairs[i][1] - pairs[i][2]); }
  while (grew) {
    grew = 0;
    for (i = 1; i <= size(pairs); i++) {
      for (j = 1; j <= size(pairs); j++) {
        if (within(pairs[i][1] - pairs[j][1], D[i] + D[j]) and !within(D[j], D[i])) {
          D[i] = D[i] + D[j]; grew = 1;
        }
      }
    }
  }
  for (i = 1; i <= size(pairs); i++) {
    if (within(ideal(a - pairs[i][1], b - pairs[i][1]), D[i])) { return(1); }
  }
  return(0);
}

// A step is a list: a, b, its rule, the numbers of its premises, and r if the rule has one.
// It says that a and b lie in one class of every matching coset partition.
proc follows(list steps, int n) {
  poly a = steps[n][1]; poly b = steps[n][2]; string rule = steps[n][3];
  list cited = steps[n][4]; list pairs; int k;
  for (k = 1; k <= size(cited); k++) {
    if (cited[k] < 1 or cited[k] >= n) { return(0); }
    pairs[k] = steps[cited[k]];
  }
  if (size(steps[n]) == 4) { return(rule == "coset" and joinedByCosets(a, b, pairs)); }
  poly r = steps[n][5];
  if (size(pairs) == 0) { return(rule == "cancel" and !isZero(r*a) and isZero(r*a - r*b)); }
  if (size(pairs) > 1) { return(0); }
  poly p = pairs[1][1]; poly q = pairs[1][2];
  if (rule == "times") { return(samePair(a, b, r*p, r*q)); }
  return(rule == "cancel" and !isZero(r*a) and samePair(r*a, r*b, p, q));
}

proc derivation(string subject, ideal I, list steps) {
  ideal differences; poly a; poly b; int n;
  claim(!within(I, 0), subject, "the ideal is not 0");
  for (n = 1; n <= size(steps); n++) {
    a = steps[n][1]; b = steps[n][2];
    claim(within(ideal(a, b), I), subject, "step " + string(n) + " stays in the ideal");
    claim(follows(steps, n), subject, "step " + string(n) + " follows by its rule");
    differences = differences + (a - b);
  }
  claim(isZero(a) != isZero(b) or within(I, differences), subject,
        "the last step joins 0 to another element, or the differences generate the ideal");
}

// Each equation is a vector, in which gen(k) stands for unknown k. The first three are the terminals.
// Their values extend to a solution when the sum of their columns lies in the span of the others.
// The triples with their sum in a maximal ideal form a maximal submodule. So it is enough
// that its generators extend, and that (1, 0, 0) does not.
proc sumGadget(string subject, list maximals, int unknowns, list equations, vector constants) {
  matrix A[size(equations)][unknowns]; int i; int k; int used;
  for (i = 1; i <= size(equations); i++) {
    used = 0;
    for (k = 1; k <= unknowns; k++) { A[i, k] = equations[i][k]; used = used + !isZero(A[i, k]); }
    claim(used <= 2, subject, "equation " + string(i) + " has at most two unknowns");
  }
  module columns = A; module others = zero * freemodule(size(equations));
  for (k = 4; k <= unknowns; k++) { others = others + columns[k]; }
  others = std(others);
  module extending = constants, columns[1] - columns[2], columns[2] - columns[3];
  claim(size(reduce(extending, others)) == 0, subject, "values with the sum 0 extend to a solution");
  int found = 0;
  for (k = 1; k <= size(maximals); k++) {
    if (size(reduce(maximals[k] * module(columns[1]), others)) == 0) { found = 1; }
  }
  claim(found, subject, "values with their sum in some maximal ideal extend to a solution");
  claim(reduce(columns[1], others) != 0, subject, "no other values extend to a solution");
}
"""

_PROCEDURES = {
    re.findall(r"^proc (\w+)", text, re.MULTILINE)[0]: text for text in _SOURCE.strip().split("\n\n")
}


def procedures_for(code: str) -> list[str]:
    """The procedures that the code calls, directly or through others. Each calls only those before it."""
    needed: list[str] = []
    for name, text in reversed(_PROCEDURES.items()):
        if any(f"{name}(" in caller for caller in [code, *needed]):
            needed.append(text)
    return needed[::-1]
