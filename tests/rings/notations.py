"""Rings in the notations of papers and of other programs, each under a plain form worked out by hand."""

PAPERS = {
    "GF(5)[x]/(x^2 - 3*x)": [r"F_5[x]/(x^2 - \frac12 x)", r"F_5[x]/(x^2 - \frac1{2} x)"],
    "GF(2)[x]/(x^4 + x^3 + x^2 + x + 1)": ["GF(2)[x]/(x^4 + ... + x + 1)"],
    "Z/12": ["Z/nZ where n = 12", "Z_n with n = 12"],
    "GF(2)[x,y]/(x^2, x - y)": ["GF(2)[x,y]/(x^2, y^2), x = y"],
    "GF(2)[x,y]/((x,y)^3)": ["GF(2)[x,y]/(x^3, x^2*y, ..., y^3)"],
    "GF(2)[x,y]/(x^4, x^2*y^2, y^4)": ["GF(2)[x,y]/((x,y)^[2]^2)"],
    "(Z/4)[i]/(i^2 + 1)": ["Z[i]/4Z[i]"],
    "GF(2)[x,x_2]/(x^2, x_2^2)": ["(GF(2)[x]/(x^2))^{⊗2}"],
    "GF(2)[x_1,x_2]/(x_1^2, x_2^3)": ["GF(2)[x_1,x_2]/(x^2_1, x^3_2)"],
    "GF(2)[x]/(x^8)": ["GF(2)[x]/(x^2^3)", "F_p[x]/(x^n), p = 2, n = 8", "Let R = GF(2)[x]/(x^8)"],
    "GF(2)[x,y]/(x^2, y^2)": [
        "k[x,y]/I, where k = GF(2) and I = (x^2, y^2)",
        r"\begin{equation} \faktor{\mathbb{F}_2[x,y]}{(x^2, y^2)} \end{equation}",
        "GF(2)[x,y]/(x,y)^[2]",
        r"\mathbb{F}_2[x,y]/\mathfrak{m}^{[2]}",
        "GF(2)[x,y]/(x + y, y)^[2]",
        "GF(2)[x,y]/<x,y>^{[2^1]}",
        "GF(2)[[x,y]]/(x^2, y^2)",
        "𝔽₂⟦x,y⟧/𝔪^[2]",
        r"\mathbb{F}_2\llbracket x,y\rrbracket/(x^2 + x^3, y^2)",
        r"\mathbb{F}_2[\![x,y]\!]/(x^2/(1 + y), y^2)",
        "GF(2)[[x]][[y]]/(x^2, y^2 - y^5)",
        "GF(2)[[x]]/(x^2 + x^3)[y]/(y^2)",
        "GF(2)[x,y]_(x,y)/(x^2 + x^3, y^2)",
        r"(\mathbb{F}_2[x,y]/(x^2 + x^3, y^2))_{\mathfrak{m}}",
        "GF(2)[x,y]_{(x,y)}/(x^2*(1 + y), y^2)",
        "GF(2)[x]/(x^2) ⊗ GF(2)[y]/(y^2)",
        r"\mathbb{F}_2[x]/(x^2) \otimes_{\mathbb{F}_2} \mathbb{F}_2[y]/(y^2)",
        r"Z_4[x]/(x^2) \otimes_\mathbb{Z} Z_6[y]/(y^2)",
        "GF(2)[x]/(x^2) ⊗_k GF(2)[y]/(y^2)",
        "Z[x,y]/(x^2, y^2) ⊗ GF(2)",
        "S = GF(2)[x,y]\nI = (x^2)\nJ = (y^2)\nR = S/(I + J)",
        "GF(2)[x,y]/(ideal(x^2) + ideal(y^2))",
        "# my ring\nGF(2)[x,y]\n  /(x^2, y^2)  # as in my notes",
    ],
    "GF(2)[x,y]/(x^3, y^3)": ["GF(2)[x,y]/(x,y)^[3]"],
    "GF(3)[x,y]/((x,y)^3, x*y)": [
        "GF(3)[x,y]/(m^3, xy)",
        "GF(3)[x,y]/(m^3 + (xy))",
        "GF(3)[x,y]/m^3 + (xy)",
        "(GF(3)[x,y]/(xy))/𝔪³",
    ],
    "GF(2)[m]/(m^3)": ["GF(2)[m]/m^3"],
    "(Z/4)[x]/(x^2, 2*x)": ["(Z/8)[x]/m^2", "Z_4[[x]]/m^2"],
    "GF(2)[g]/(g^2 + 1)": ["GF(2)[C4]/m^2", "GF(2)[C2]", "F_2C_2", r"\mathbb{F}_2 C_2", "GF(2)[Z/2Z]"],
    "(Z/4)[x]/(x - 2)": ["Z[[x]]/(x - 2, 12)"],
    "GF(2)[x,y]/(x^2 + x, y)": ["GF(2)[x][[y]]/(x^2 + x, y + y^2)"],
    "GF(2)[x_1,x_2,x_3]/(x_1^2, x_2^2, x_3^2, x_1*x_2*x_3, x_1 + x_2 + x_3)": [
        r"F_2[x_1,\dots,x_3]/(x_1^2,\ldots,x_3^2, x_1\cdots x_3, x_1+\cdots+x_3)",
        "F_2[x₁, x₂, …, x₃]/(x₁², …, x₃², x₁ x₂ ⋯ x₃, x₃ + ... + x₁)",
        "F_2[x_1...x_3]/((x_1..x_3)^[2], x_1*...*x_3, x_1 + x_2 + x_3)",
    ],
    "GF(2)[a,b,c,d]/(a^2 + a, b^2 + b, c^2 + c, d^2 + d, a*b, b*c, c*d)": [
        "GF(2)[a,...,d]/(a^2 - a, ..., d^2 - d, ab, bc, ..., cd)"
    ],
    "GF(2)[x[1],x[2],x[3]]/(x[1]^3, x[2]^2, x[3]^2)": ["GF(2)[x[1],...,x[3]]/(x[1]^3, x[2]^2, ..., x[3]^2)"],
    "GF(2)[x]/(1 + x + x^2 + x^3 + x^4)": ["GF(2)[x]/(1 + x + ... + x^4)", "GF(2)[x]/((x^5 - 1)/(x - 1))"],
    "GF(2)[x]/(1 + x^2 + x^4 + x^6)": ["GF(2)[x]/(1 + x^2 + ... + x^6)"],
    "(Z/4)[g1,g2]/(g1^2 - 1, g2^2 - 1)": [
        "Z_4[C2 x C2]",
        "Z4[C2xC2]",
        r"\mathbb{Z}_4[C_2 \times C_2]",
        "Z_4[C_2^2]",
        "Z_4[(Z/2)^2]",
        "Z_4[Z_2 ⊕ Z_2]",
        "Z_4[V4]",
        "Z[C2 × C2]/(4)",
        "GroupAlgebra(Integers(4), AbelianGroup([2,2]))",
    ],
    "GF(3)[g]/(g^8 - 1)": ["GF(3)[C_{2^3}]", "GF(3)[Z_8]", "GroupAlgebra(CyclicPermutationGroup(8), GF(3))"],
    "GF(2)[g]/(g^2 - 1) x GF(3)[g]/(g^2 - 1)": ["GF(2)[C2] x GF(3)[C2]"],
    "Z[C4]/(2, C4^2)": ["GF(2)[C4]/(C4^2)", "GF(2)[C4].quotient([C4^2])"],
    "GF(2)[x,x_2]/(x^2, x_2^3)": ["GF(2)[x]/(x^2) ⊗ GF(2)[x]/(x^3)"],
    "GF(4)[x,y]/(x^2, y^2 + alpha*x)": ["(GF(4)[x]/(x^2) ⊗_{GF(4)} GF(4)[y])/(y^2 + alpha*x)"],
    "GF(4)[x]/(x^2)": ["GF(2)[x]/(x^2) ⊗ GF(4)", "GF(4) ⊗ GF(2)[x]/(x^2)", "GF(4)[[x]]/(x^2 + alpha*x^3)"],
    "GF(4)[alpha_2]/(alpha_2^2 + alpha_2 + 1)": ["GF(4) ⊗_Z GF(4)"],
    "GF(2)[x,y]/(x^3 - 1, y - x^2)": [
        "GF(2)[x,y]/(x^3 - 1, y - x^-1)",
        "GF(2)[x,y]/(x^3 = 1, y = 1/x)",
        "GF(2)[x,y]/(x^{-3} - 1, y^(-1) - x)",
    ],
    "GF(2)[x]/(x^2 + x + 1)": [
        "GF(2)[x]/(1 + x^-1 + x^-2)",
        "GF(2)[x,x^-1]/(x + 1 + x^-1)",
        r"GF(2)[x^{\pm 1}]/(x + 1 + x^{-1})",
    ],
    "GF(2)[x,x_inv]/(x + 1, x_inv + 1)": ["GF(2)[x, 1/x]/(x^2 + x)"],
    "(Z/9)[x]/(x^2 - 5)": ["(Z/9)[x]/(x^2 - 1/2)"],
    "(Z/6)[sqrtm5]/(sqrtm5^2 + 5)": [
        "Z[√-5]/(6)",
        r"\mathbb{Z}[\sqrt{-5}]/(6)",
        "ZZ[sqrt(-5)]/6",
        "Z_6[i√5]",
    ],
    "(Z/3)[sqrtm5]/(sqrtm5 + 1)": ["Z[√-5]/(3, 1 + √-5)", "Z[√(-5)]/(3, 1 + sqrt(-5))"],
    "(Z/4)[sqrt2,sqrt3]/(sqrt2^2 - 2, sqrt3^2 - 3)": ["Z[√2, √3]/(4)", "Z[√2][√3]/(4)"],
    "(Z/3)[i,sqrt2]/(i^2 + 1, sqrt2^2 - 2)": ["Z[i, √2]/(3)"],
    "(Z/4)[omega]/(omega^2 + omega + 1)": ["Z[ω]/(4)", r"Z_4[\omega]", "Z[(-1 + √-3)/2]/(4)"],
    "(Z/7)[omega]/(omega - 4)": [r"Z[\frac{1+\sqrt{-7}}{2}]/(\sqrt{-7})", "Z[ω]/(3 + ω)"],
    "(Z/4)[zeta_12]/(zeta_12^4 - zeta_12^2 + 1)": [r"Z[\zeta_{12}]/(4)"],
    "GF(2)[alpha,t]/(alpha^3 + alpha^2 + 1, t^2 - alpha)": [
        "GF(8, 'a', modulus=x^3 + x^2 + 1)[t]/(t^2 - a)",
        "GF(2^3, name='b', modulus=[1, 0, 1, 1])[t]/(t^2 - b)",
        "GF(8, 'a', a^3 + a^2 + 1)[t]/(t^2 - alpha)",
        'GF(2**3, irreducible_poly="x^3 + x^2 + 1")[t]/(t^2 - alpha)',
    ],
    "(Z/4)[alpha]/(alpha^2 + 3*alpha + 1)": ["GR(4, 2, modulus=x^2 - x + 1)"],
}

SCRIPTS = {
    "GF(7)[x,y]/(x^2, y^2)": [
        "ring r=7,(x,y),dp; ideal i=x2,y2; ring s=5,(x,y),dp; ideal i=x3,y3; setring r; qring q=std(i);"
    ],
    "GF(11)[x,y]/((x,y)^2)": ["ring r=11,(x,y),dp; ideal i=(x,y); ideal j=i^2+ideal(x,y)^3; qring q=std(j);"],
    "GF(2)[x]/(x^6)": [
        "i1 : R = ZZ/2[x]/(x^2^3)",
        "i1 : R = ZZ/2[x]/(x^6)\ni2 : ideal R\ni3 : res(coker vars R, LengthLimit => 3)",
        "sage: P.<x> = GF(2)[]\nsage: Q = P.quotient(x^6)\nsage: assert Q.order() == 64",
        "i1 : R = ZZ/2[x]/(x^6)\ni2 : R^2",
        "P.<x> = GF(2)[]; v = P.gens(); A = P.quo(v[0]^6); B = P.quo(x); print(A.order(), P)",
        "i1 : S = ZZ/2[x]\ni2 : ideal(x^6)\ni3 : S/oo",
        "P.<x> = GF(2)[]\nI = P.ideal(x^7)\nI += P.ideal(x^6)\nI.radical()\nx in I\nP.quotient(I)",
    ],
    "GF(3)[x,y]/(x^2 + y, y^2)": ["ring r = 3,(x,y),dp; ideal I = x2-1/2y, y2; qring q = std(I);"],
    "GF(2)[x0,x1]/(x0^2 + x0, x1^2 + x1)": ["BooleanPolynomialRing(2, 'x')"],
    "GF(5)[g]/(g^4 - 1)": ["G = CyclicPermutationGroup(4)\nR = GroupAlgebra(G, GF(5))"],
    "GF(7)[x[1],x[2]]/(x[1]^2, x[2]^2)": ["P<[x]> := PolynomialRing(GF(7),2); R := quo<P | x[1]^2, x[2]^2>;"],
    "GF(2)[x,y]/(x^2, y^3)": [
        """Macaulay2, version 1.22
with packages: ConwayPolynomials, Elimination

i1 : S = ZZ/2[x,y, MonomialOrder => Lex, Degrees => {1,2}]

o1 = S

o1 : PolynomialRing

i2 : I = ideal(x^2, -- the first
               y^3)

             2   3
o2 = ideal (x , y )

o2 : Ideal of S

i3 : R = S/I

o3 = R

o3 : QuotientRing

i4 : degree R

o4 = 6
""",
        'needsPackage "Depth"\nkk = ZZ/2\nS = kk[x,y] -- two variables\nI = ideal"x2,y3"\nR = S/I;',
        "p = 2; S = ZZ/p[x,y]; f = x^2; R = S/(ideal f + ideal(y^3))",
        "S = ZZ/2[x,y]; m = ideal vars S; R = S/(ideal(S_0^2) + y*m^[2])",
        "A = ZZ/2[x]/(x^2); B = ZZ/2[y]/(y^3); R = A ** B",
        "i1 : ZZ/2[x,y];\ni2 : oo/ideal{x^2, y^3}",
        """sage: P.<x,y> = PolynomialRing(GF(2), 2, order='lex')  # it's lex
sage: P
Multivariate Polynomial Ring in x, y over Finite Field of size 2
sage: I = P.ideal([x^2,
....:              y^3]); I
Ideal (x^2, y^3) of Multivariate Polynomial Ring in x, y over Finite Field of size 2
sage: Q.<a,b> = P.quotient(I)
sage: Q.cardinality()
64
""",
        ">>> from sage.all import *\n>>> P = PolynomialRing(GF(2), 'x,y')\n>>> x, y = P.gens()\n"
        ">>> Q = QuotientRing(P, (x**2, y**3)*P, names=('a', 'b'))\n>>> print(f'{Q}: done!')",
        "P.<x,y> = GF(2)[]\nA.<u,v> = P.quo(x^2)\nB = A.quotient(v^3)\nn = B.order()",
        "P.<x,y> = GF(2)[]\nI = Ideal([x^2] + [P.1^3])\nP.quotient(I.groebner_basis(), 'a,b')",
        "P.<x,y> = GF(2)[[]]\nP.quotient([x^2 - x^3, y^3])",
        "P.<x,y> = PolynomialRing(GF(2), order='negdegrevlex')\nP.quotient([x^2 - x^3, y^3])",
        "Quotient of Multivariate Polynomial Ring in x, y over Finite Field of size 2 "
        "by the ideal (x^2, y^3)",
        """> P<x,y> := PolynomialRing(GF(2), 2, "grevlex");  // it's small
> I := ideal<P | x^2,
>    P.2^3>;
> Q<a,b>, f := quo<P | I>;
> Q;
Affine Algebra of rank 2 over GF(2)
Order: Graded Reverse Lexicographical
Quotient relations:
[
    x^2,
    y^3
]
> #Q;
64
""",
        "/* two\nvariables */ A<x,y> := AffineAlgebra<GF(2), x, y | x^2, y^3>;",
        "P<x,y> := PolynomialRing(FiniteField(2), 2);\nQ := quo<P |\n  x^2, y^3\n>;\nDimension(Q);",
        'gap> P := PolynomialRing(GF(2), ["x", "y"]);;\ngap> I := Ideal(P, [x^2, y^3]);\n<ideal>\ngap> P/I;',
        """> LIB "primdec.lib";
// ** loaded primdec.lib
> ring r = 2, (x,y), (c,dp);
> poly f = x2;
> ideal I = f,
. y3;
> I;
I[1]=x2
I[2]=y3
> vdim(std(I));
6
> qring Q = std(I);
""",
        "ring r = 2,(x,y),ds; ideal I = x2 + x3; I = I, y3 - y4; ideal J = std(I); qring Q = J;",
        "ring r = 2,(x,y),dp;\nideal I = x2, y3;\nideal J = std(I);",
        "ring r = (ZZ/2)[x,y]; option(redSB); qring Q = groebner(ideal(var(1)^2, y3));",
    ],
    "GF(5)[x,y]/(x^3, y^3, x^2*y^2, 4*x^2 - y^2)": [
        "ring r = 5,(x,y),dp; ideal I = x3, y3, xy^2, 2x^2 - y^2; qring Q = std(I);"
    ],
    "GF(7)[x,y]/(x^2, y^3)": ["ring r = 7,(x,y),ds; poly f = x3 + y4 + x5; qring Q = std(jacob(f));"],
    "GF(2)[x_1,x_2,x_3]/(x_1,x_2,x_3)^2": [
        "int n = 3; ring r = 2,(x(1..n)),dp; qring Q = std(maxideal(2) + ideal(x(1)*x(n)));",
        "n = 3\nS = ZZ/2[x_1..x_n]\nR = S/(ideal(x_1..x_n))^2",
    ],
    "GF(2)[x_{1,1},x_{1,2},x_{2,1},x_{2,2}]/m^2": [
        "S = ZZ/2[x_(1,1)..x_(2,2)]; S/((ideal gens S)^2 + ideal(x_(1,2)^2))",
        "ring r = 2,x(1..2)(1..2),lp; ideal I = maxideal(2), x(1)(2)^2; qring Q = std(I);",
    ],
    "GF(2)[x0,x1]/(x0^2, x1^2)": [
        "P = PolynomialRing(GF(2), 2, 'x'); P.inject_variables(); P.quo([x0^2, x1^2])"
    ],
    "GF(4)[x]/(x^2 + alpha*x)": [
        "i1 : k = GF(4, Variable => b);\ni2 : R = k[x]/(x^2 + b*x)",
        "i1 : k = GF 4\ni2 : R = k[x]/(x^2 + a*x)",
        "k = toField(ZZ/2[alpha]/(alpha^2 + alpha + 1)); R = k[x]/(x^2 + alpha*x)",
        "F.<a> = GF(4)\nP.<x> = F[]\nP.quotient(x^2 + a*x)",
        "F = GF(4); w = F.gen(); P.<x> = PolynomialRing(F); P.quotient(x^2 + w*x)",
        "P.<x> = GF(2)[]\nF.<a> = GF(4, modulus=x^2 + x + 1)\nS.<x> = F[]\nS.quotient(x^2 + a*x)",
        "F<w> := GF(2, 2); P<x> := PolynomialRing(F); quo<P | x^2 + w*x>;",
        "F := ext<GF(2) | 2>; P<x> := PolynomialRing(F); quo<P | x^2 + F.1*x>;",
        "ring r = (4,a),x,dp; qring Q = std(x2 + a*x);",
        "ring r = (2,a),(x),dp;\nminpoly = a2 + a + 1;\nideal I = x2 + ax;\nqring Q = std(I);",
    ],
    "(Z/4)[x]/(x^2 - 2)": [
        "ring r = (integer,4),x,dp; ideal I = x2 - 2; qring Q = std(I);",
        "ring r = (integer,2,2),x,dp; qring Q = std(x2 - 2);",
        "ring r = integer,x,dp; ideal I = 4, x2 - 2; qring Q = std(I);",
        "S = ZZ[x]; R = S/ideal(4, x^2 - 2)",
        "R.<x> = Zmod(4)[]; S.<t> = R.quotient(x^2 - 2)",
        "Z := Integers(); P<x> := PolynomialRing(quo<Z | 4>); quo<P | x^2 - 2>;",
        "R.<t> = Integers(4)[]; Zmod(4).extension(t^2 - 2, 'x')",
        "Univariate Quotient Polynomial Ring in x over Ring of integers modulo 4 with modulus t^2 + 2",
    ],
    "(Z/4)[a,x]/(a^2 + a + 1, x^2 - 2*a)": [
        "P.<x> = Zmod(4)[]\nA.<a> = P.quotient(x^2 + x + 1)\nS.<x> = A[]\nS.quotient(x^2 - 2*a)"
    ],
    "GR(4,2)[x]/(x^2 - 2*alpha)": [
        "GR<w> := GaloisRing(2, 2, 2); P<x> := PolynomialRing(GR); quo<P | x^2 - 2*w>;",
        "P<t> := PolynomialRing(Integers()); A<w> := GaloisRing(2, 2, t^2 + t + 1);\n"
        "S<x> := PolynomialRing(A); quo<S | x^2 - 2*w>;",
    ],
    "Z/4 x GF(3)": [
        "A = Zmod(4); B = GF(3); cartesian_product([A, B])",
        "R := DirectSum(Integers(4), GF(3));",
    ],
}

REFUSED = [
    ("ring r=7,(x,y),dp; ideal i=x2,y2; i[3]=xy; qring q=std(i);", "one entry"),
    ("P.<x,y> = GF(5)[]; L=[x^2,y^2]; L[1]=y^3; P.quotient(L)", "one entry"),
    ("P<x,y> := PolynomialRing(GF(3),2); L:=[x^2,y^2]; L[2]:=y^3; Q:=quo<P|L>;", "one entry"),
    ("R = GF(2)[x]/(x^4)\nx^2 = 0", "among the relations"),
    ("ring r=7,(x,y),dp; ideal i=(x,y)^2; qring q=std(i);", "on a list"),
    ("ring r=7,(x,y),dp; ideal i=(x2,y3)+(y2,x3); qring q=std(i);", "on a list"),
    ("P.<x,y> = GF(5)[]; L=[x,y]*2; P.quotient(L)", "on a list"),
    ("Z_3[x]/(9, x^2)", "3-adic"),
    ("i1 : R = ZZ/2[x]/(x^2)\ni2 : (R^2)[y]", "column"),
    ("A = ZZ/2[x]/(x^2); B = A[y]/(y^2); C = A[z]/(z^2); B ** C", "over a ring with variables"),
    ("ring r = 2,(x,y),dp; ideal I = x,y; vdim(std(I^3));", "which of the ideals"),
    ("S = ZZ/2[x,y]\nI = ideal(x^2,y^2)\nI + ideal(x*y)", "which of the ideals"),
    (r"F_2[x_{1,1},\dots,x_{2,2}]/m^2", "dots"),
    (r"F_2[x_{11},\dots,x_{22}]/m^2", "dots"),
    ("P.<x> = GF(7)[]; K.<a> = GF(7, modulus=x - 3)", "degree is 2 or more"),
    ("GF(2)[x]/(x^8 + ... + x^4 + x^2 + 1)", "dots"),
    ("S = ZZ/5[x]\nR = S/x^2\nexit\nR = S/x", "nothing after exit"),
    ("K = GF(2); R = K^3", "ambiguous.* x GF"),
    ("P.<x> = GF(3)[]; P.quotient(x(x + 1))", "call"),
    ("P = PolynomialRing(GF(3), 'x'); x = P.gen(); P.quotient(x(x + 1))", "value of f"),
    ("GF(2)[x]/(f(x)), where f = x^2 + x + 1", "value or a product"),
    ("GF(3)[x]/(x^2n), n = 2", "exponent"),
    ("GF(2)[x]/((x)^2 + (x)^3)", "sum of ideals"),
    ("GF(2)[x]/(I + J), where I = (x^2) and J = (x^3)", "sum of ideals"),
    ("R = GF(2)[x,y]/(x^2, y^2)\nxy = 0", "may be a relation"),
    ("R = GF(2)[x,y]/(x^2, y^2)\nx = y", "may be a relation"),
    ("Z_4[x]/(x^2)   (3)", "label"),
    ("Z_4 x Z_4/(2,2)", "whole product"),
    ("Z/8\nZ/4", "end of the ring"),
    ("GF(2^8, 283)", "a prime and an exponent"),
    ("GF(3)[x]/(x^2 + 1_000)", "number or a product"),
    ("S = ZZ/2[x,y]; R = S/monomialIdeal(x^2 + y, y^2)", "leading monomials"),
    ("S = ZZ/2[x,y]; R = S/ideal basis(2, S)", "basis is not computed"),
    ("S = ZZ/2[x,y]; I = ideal(x^2, y^2); J = radical I", "radical"),
    ("S = ZZ/2[x]\nf = x^2\n + x^3\nR = S/f", "ambiguous"),
    ("P.<x> = GF(2)[]; f = x^2 + 2; A.<x> = Zmod(4)[]; A.quotient(f)", "coefficients"),
    ("P.<x,y> = GF(2)[]; Q.<y,x> = P.quotient([x^2, y^3])", "second name"),
    ("F = galois.GF(4); P = F[x]; R = P/(x^2 + F(2))", "code of an element"),
    ("ring r = 2,(x,y),dp; degBound = 2; ideal i = x2 + y3, y4; qring q = std(i);", "setting"),
    ("ring r = 5,x,dp; int n = 7; qring q = std(x2 + n/2);", "drops the remainder"),
    ("P.<x> = GF(2)[]\nI = P.ideal(x^2)\nI = I.radical()\nP.quotient(I)", "radical"),
    ("ring r = 3,(x,y),dp; ideal I = (x3+y)/x, y2;", "drops the remainder"),
    ("GF(2)[x,y]/(x + y^2, y^3)^[3]", "ambiguous"),
    ("GF(2)[x,y]/(x,y)^[q]", "q has no value"),
    ("GF(2)[x]/(x^3, x^2 - m)", "m is ambiguous"),
    ("GF(2)[x]/(x^3, x^2 + m*x)", "m is ambiguous"),
    ("(Z/6)[x]/m^2", "which maximal ideal"),
    ("GF(3)[C2]/m^2", "which maximal ideal"),
    ("GF(2)[[x,y]]/(x*y)", "infinite"),
    ("GF(2)[[x,y]]/(x^2 - y^2, x^3 - y^3)", "infinite"),
    ("GF(2)[[x]]", "infinite.* x"),
    ("Z[[x]]/(x - 2)", "infinite"),
    ("GF(2)[[x]]/(1 + x)", "zero ring"),
    ("GF(2)[[x]][y]/(x*(x*y - 1), y*(x*y - 1))", r"\[\[x,y\]\]"),
    ("GF(2)[x,y]_(x)/(x^2, y^2)", "all the variables"),
    ("GF(2)[x_1,...,x_n]/m^2", "dots"),
    ("GF(2)[x_1,...,x_4]/(x_1*x_2, ..., x_3*x_4, m^3)", "dots"),
    ("GF(2)[x_1,...,x_4]/(x_1^2, x_1*x_2, ..., x_4^2)", "dots"),
    ("GF(2)[x]/(x + x^2 + x^4 + ... + x^16)", "dots"),
    ("GF(3)[x]/(1 - x + x^2 + ... + x^6)", "dots"),
    ("GF(2)[S3]", "not abelian"),
    ("GF(2)[C0]", "at least 1"),
    ("GF(4)[x]/(x^2) ⊗ GF(4)[y]/(y^2)", "ambiguous.*⊗_Z"),
    ("GF(2) ⊗ GF(3)", "zero ring"),
    ("Z/4 ⊗_{GF(2)} Z/4", "algebra over"),
    ("GF(2)[x]/(x^2, 1 + x^-1)", "negative exponent"),
    ("GF(2)[x,y]/(x^2 + x, y^2, y*x^-1)", "unit"),
    ("Z/(9/2)", "integer"),
    ("Z[√4]/(3)", "ambiguous"),
    ("Z[√2, √8]/(3)", "ambiguous"),
    ("Z[i, √-4]/(3)", "ambiguous"),
    ("GF(7)[√2]", "ambiguous"),
    ("Z[(1 + √3)/2]/(5)", "algebraic integer"),
    ("Z[√2]/(√3)", "sqrt3 is not declared"),
    ("GF(8, modulus=x^3 + 1)", "reducible"),
    ("GF(8, modulus=x^2 + x + 1)", "degree 3"),
    ("GF(8, modulus='primitive')", "give the polynomial"),
    ("GF(4, 'a')[a]/(a^2)", "generator"),
    ("R = ZZ/3[x,y, SkewCommutative => true]/(x^2, y^2)", "SkewCommutative"),
    ("ring r = 4,x,dp; ideal I = x2;", r"\(integer, 4\)"),
    ("ring r = 0,x,dp; ideal I = x2;", "infinite"),
    ("ring r = (2,a),x,dp; ideal I = x2;", "minpoly"),
    ("ring r = 2,(x,y),(dp(1),ds(1)); ideal I = x2,y2;", "mixed"),
    ("ring r = 2,x,dp; ideal I = x2; ideal J = x3;", "which of the ideals I, J"),
    ("ring r = 2,x,dp; ideal I = x2; qring Q = std(radical(I));", "radical"),
    ("P.<x> = GF(2)[]; L = [x^3]; L.append(x^2); P.quotient(L)", "column"),
    ("P.<x> = GF(2)[]; g = (x^7 - 1)//(x - 1); P.quotient(g)", "column"),
    ("A = Zmod(4); B = mystery(A)", "mystery"),
    ("p = 3", "no ring"),
    ("Z/4\nZ/9", "end of the ring"),
]
