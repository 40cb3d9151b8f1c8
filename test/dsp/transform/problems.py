"""Writes problems.json: problems as books print them, with values that SymPy finds without any table of pairs.

A transform is a sum or an integral, a signal is a series, a residue or a recursion, and an equation is stepped or solved.
Run it with `python3 problems.py`, and then format the result.
"""

import json
from pathlib import Path

import mpmath
import sympy as sp
from sympy import Rational as R, binomial, cos, cosh, exp, factorial, log, pi, sin, sinh

n, t, z, s = sp.symbols("n t z s")
NAMES = "a b c r A K T M R C L omega omega0 omegan theta phi alpha beta zeta tau N n0 m x0 v0 Kp"
a, b, c, r, A, K, T, M, Rr, C, L, om, om0, omn, theta, phi, alpha, beta, zeta, tau, N, n0, m, x0, v0, Kp = sp.symbols(NAMES)
# None of these is a value that the product checks its answers with.
VALUES = {a: R(7, 20), b: R(3, 5), c: R(9, 10), r: R(17, 20), A: R(5, 2), K: R(7, 2), T: R(3, 10), M: R(3, 2), Rr: R(6, 5),
          C: R(2, 5), L: R(7, 10), om: R(13, 10), om0: R(11, 10), omn: R(9, 5), theta: R(2, 5), phi: R(4, 5),
          alpha: R(9, 20), beta: R(7, 4), zeta: R(11, 20), tau: R(4, 5), N: 7, n0: 4, m: 3, x0: R(3, 4), v0: R(-1, 2), Kp: R(5, 4)}
SAMPLES, INSTANTS = [-3, -1, 0, 1, 2, 3, 5, 9], [R(3, 10), R(11, 10), R(27, 10)]
problems = []


def add(text, variable, at, values):
    problems.append({"text": text, "variable": variable, "at": [float(x) for x in at], "values": [float(sp.re(sp.N(v, 20))) for v in values]})


def z_of(text, *pieces, at=(3, -2.5)):
    """Each piece is a formula in n, with its first and last sample."""
    bound = lambda edge: int(max(-150, min(150, sp.sympify(edge).subs(VALUES))))
    samples = {k: sp.sympify(f).subs(VALUES).subs(n, k).evalf(30) for f, low, high in pieces for k in range(bound(low), bound(high) + 1)}
    add(text, "z", at, [sum(sample * sp.Float(x, 30) ** -k for k, sample in samples.items()) for x in at])


def s_of(text, *pieces, at=(2.5, 4)):
    bound = lambda edge: float(max(-90, min(90, sp.sympify(edge).subs(VALUES))))
    integral = lambda f, low, high, x: mpmath.quad(sp.lambdify(t, (f * exp(-x * t)).subs(VALUES), "mpmath"), mpmath.linspace(bound(low), bound(high), 40))
    add(text, "s", at, [sum(integral(*piece, x) for piece in pieces) for x in at])


def n_of(text, transform, radius=3, variable="n"):
    """The inversion integral on a circle, by the trapezoidal rule, which converges geometrically."""
    f, points = sp.lambdify(z, transform.subs(VALUES), "mpmath"), [radius * mpmath.expjpi(mpmath.mpf(2 * k) / 1024) for k in range(1024)]
    add(text, variable, SAMPLES, [mpmath.chop(sum(f(x) * x**k for x in points) / 1024, 1e-18) for k in SAMPLES])


def t_of(text, transform, delay=0):
    f, late = sp.lambdify(s, transform.subs(VALUES), "mpmath"), sp.sympify(delay).subs(VALUES)
    add(text, "t", INSTANTS, [mpmath.invertlaplace(f, float(x - late), method="talbot") if x > late else 0 for x in INSTANTS])


def stepped(text, known, start, step, variable="n"):
    y = {k: sp.sympify(v).subs(VALUES) for k, v in known.items()}
    for k in range(start, 10):
        y[k] = sp.N(sp.sympify(step(k, lambda i: y.get(i, 0))).subs(VALUES), 30)
    add(text, variable, SAMPLES[2:], [y.get(k, 0) for k in SAMPLES[2:]])


def solved(text, left, *initial):
    y = sp.Function("y")(t)
    values = {y.diff(t, k).subs(t, 0): sp.sympify(v).subs(VALUES) for k, v in enumerate(initial)}
    solution = sp.dsolve(left(y).subs(VALUES), y, ics=values).rhs
    add(text, "t", INSTANTS, [solution.subs(t, x) for x in INSTANTS])


mpmath.mp.dps = 30
oo, u = sp.oo, lambda k: int(k >= 0)

# Signal processing books.
z_of("x[n] = 3(1/2)^n u[n] − 2(1/3)^n u[n]", (3 / 2**n - 2 / 3**n, 0, oo))
z_of("x[n] = (n + 1)α^n u[n]", ((n + 1) * alpha**n, 0, oo))
z_of("x[n] = aⁿu[n − n₀]", (a**n, n0, oo))
z_of("x(n) = na^n sin(ω0n)u(n)", (n * a**n * sin(om0 * n), 0, oo))
z_of("x[n] = [r^n sin ω_0 n]u[n]", (r**n * sin(om0 * n), 0, oo))
z_of("g[n] = Ar^n cos(θn + φ)μ[n]", (A * r**n * cos(theta * n + phi), 0, oo))
z_of("x[n] = (1/3)^n sin(πn/4) u[n]", (sin(pi * n / 4) / 3**n, 0, oo))
z_of("x[n] = n, 0 ≤ n ≤ N − 1; x[n] = N, n ≥ N", (n, 0, N - 1), (N, N, oo))
z_of("x[n] = \\begin{cases} 1, & |n| \\le N \\\\ 0, & \\text{otherwise} \\end{cases}", (1, -N, N))
z_of("x(n) = { (1/3)^n, n ≥ 0\n (1/2)^-n, n < 0 }", (1 / 3**n, 0, oo), (2**n, -oo, -1), at=(1, -0.7))
z_of("x[n] = b^{|n|}, 0 < b < 1", (b**n, 0, oo), (b**-n, -oo, -1), at=(1, -1.1))
z_of("x[n] = 2^n u[−n] + (1/4)^n u[n − 1]", (2**n, -oo, 0), (1 / 4**n, 1, oo), at=(1, -0.6))
z_of("x[n] = −na^n u[−n − 1]", (-n * a**n, -oo, -1), at=(0.1, -0.15))
z_of("x(n) = {3, 0, 0, ↑6, 1, −4}", (3, -3, -3), (6, 0, 0), (1, 1, 1), (-4, 2, 2))
z_of("x[n] = (1/2)^n, n = 0, 2, 4, ...", ((1 + cos(pi * n)) / 2 ** (n + 1), 0, oo))
z_of("x[n] = a^n u[n]; y[n] = x[n] ∗ x[n − 2]", ((n - 1) * a ** (n - 2), 2, oo))
z_of("x[n] = a^n u[n]; y[n] = n x[2 − n]", (n * a ** (2 - n), -oo, 2), at=(1, -1.5))
z_of("x[n] = a^n/n, n ≥ 1", (a**n / n, 1, oo))
z_of("x[n] = (n + 1)a^n/n! u[n]", ((n + 1) * a**n / factorial(n), 0, 60))
z_of("cos²(πn/3)u(n)", (cos(pi * n / 3) ** 2, 0, oo))
n_of("X(z) = (1 − az⁻¹)/(z⁻¹ − a), |z| > |1/a|", (1 - a / z) / (1 / z - a), 4)
n_of("X(z) = 1/((1 − az^-1)^2(1 − bz^-1)), |z| > |b|", 1 / ((1 - a / z) ** 2 * (1 - b / z)))
n_of("X(z) = (3 − 5/6 z^-1)/((1 − 1/4 z^-1)(1 − 1/3 z^-1)), 1/4 < |z| < 1/3", (3 - R(5, 6) / z) / ((1 - 1 / (4 * z)) * (1 - 1 / (3 * z))), 0.29)
n_of("H(z) = \\frac{z^{-1} - a}{1 - a z^{-1}}", (1 / z - a) / (1 - a / z))
n_of("H(z) = r sin θ z^-1/(1 − 2r cos θ z^-1 + r²z^-2)", r * sin(theta) / z / (1 - 2 * r * cos(theta) / z + r**2 / z**2))
n_of("X(z) = (1 − a^N z^-N)/(1 − az^-1)", (1 - a**N * z**-N) / (1 - a / z))
n_of("X(z) = 1/(1 − a²z^-2)", 1 / (1 - a**2 / z**2))
n_of("X(z) = ln(1 − 0.5z^-1), |z| > 0.5", log(1 - 1 / (2 * z)))
n_of("H(z) = z/((z − 0.5)(z − 2)), stable", z / ((z - R(1, 2)) * (z - 2)), 1)
n_of("H(z) = 1/(1 − az^-1); x[n] = cos(ω0 n)u[n]", (1 - cos(om0) / z) / (1 - 2 * cos(om0) / z + z**-2) / (1 - a / z))
n_of("h[n] = a^n u[n]; x[n] = u[n] − u[n − N]", (1 - z**-N) / (1 - 1 / z) / (1 - a / z))
n_of("y[n] − 2r cos(θ) y[n−1] + r² y[n−2] = x[n]", 1 / (1 - 2 * r * cos(theta) / z + r**2 / z**2))
stepped("y[n] + 3y[n−1] = x[n]; x[n] = αu[n]; y[−1] = β", {-1: beta}, 0, lambda k, y: alpha - 3 * y(k - 1))
stepped("y(n) = 0.9y(n−1) − 0.81y(n−2) + x(n), y(−1) = y(−2) = 1, x(n) = u(n)", {-1: 1, -2: 1}, 0, lambda k, y: R(9, 10) * y(k - 1) - R(81, 100) * y(k - 2) + 1)
stepped("y[n+2] − 5y[n+1] + 6y[n] = 3x[n+1] + 5x[n]; y[−1] = 11/6; y[−2] = 37/36; x[n] = 2^{−n}u[n]", {-1: R(11, 6), -2: R(37, 36)}, 0,
        lambda k, y: 5 * y(k - 1) - 6 * y(k - 2) + 3 * R(2) ** (1 - k) * u(k - 1) + 5 * R(2) ** (2 - k) * u(k - 2))
stepped("y(n) − 3y(n−1) − 4y(n−2) = x(n) + 2x(n−1), x(n) = 4^n, n ≥ 0", {}, 0, lambda k, y: 3 * y(k - 1) + 4 * y(k - 2) + 4**k + 2 * R(4) ** (k - 1) * u(k - 1))
stepped("a_n = 5a_{n-1} − 6a_{n-2} + n, n ≥ 2, with a_0 = 1 and a_1 = 4", {0: 1, 1: 4}, 2, lambda k, y: 5 * y(k - 1) - 6 * y(k - 2) + k)

# Control books.
z_of("x(kT) = kTe^{−akT}", (n * T * exp(-a * n * T), 0, oo))
z_of("x(t) = t²e^{−at}; x(kT)", ((n * T) ** 2 * exp(-a * n * T), 0, oo))
z_of("Z[e^{−at} sin ωt]", (exp(-a * n * T) * sin(om * n * T), 0, oo))
z_of("Z[sinh at]", (sinh(a * n * T), 0, oo))
z_of("Z[1(t − 4T)]", (1, 4, oo))
z_of("Z[a²/(s(s + a)²)]", (1 - (1 + a * n * T) * exp(-a * n * T), 0, oo))
z_of("Z[(b − a)/((s + a)(s + b))]", (exp(-a * n * T) - exp(-b * n * T), 0, oo))
z_of("G(z) = Z[(1 − e^{−Ts})/s · K/(τs + 1)]", (K * (exp(-(n - 1) * T / tau) - exp(-n * T / tau)), 1, oo))
z_of("x(k) = 9k(2^{k−1}) − 2^k + 3, k = 0, 1, 2, …", (9 * n * 2 ** (n - 1) - 2**n + 3, 0, oo), at=(5, -4))
z_of("x(k) = k − 2(k − 2)1(k − 2) + (k − 4)1(k − 4)", (n, 0, 2), (1, 3, 3))
z_of("e(k) = 0, k = 0; e(k) = 1, k = 1, 2, 3; e(k) = 0.5^k, k > 3", (1, 1, 3), (1 / 2**n, 4, oo))
z_of("C(k, 2)a^{k−2}", (binomial(n, 2) * a ** (n - 2), 0, oo))
n_of("E(z) = Tz/(z − 1)²", T * z / (z - 1) ** 2)
n_of("Z^{-1}[z sin ωT/(z² − 2z cos ωT + 1)]", z * sin(om * T) / (z**2 - 2 * z * cos(om * T) + 1))
n_of("C(z) = z(1 − e^{−aT})/[(z − 1)(z − e^{−aT})]", z * (1 - exp(-a * T)) / ((z - 1) * (z - exp(-a * T))))
n_of("X(z) = K/(z² − (1 + a)z + a)", K / (z**2 - (1 + a) * z + a))
stepped("x(k + 2) − x(k + 1) + 0.25x(k) = u(k + 2); x(0) = 1; x(1) = 2; u(k) = 1, k = 0, 1, 2, ...", {0: 1, 1: 2}, 2, lambda k, y: y(k - 1) - y(k - 2) / 4 + 1, "k")
stepped("c(k + 1) − 0.5c(k) = r(k + 1) + r(k); r(k) = k", {}, 0, lambda k, y: y(k - 1) / R(2) + k + max(0, k - 1), "k")
stepped("y((k + 1)T) = ay(kT) + bu(kT); u(kT) = 1(kT); y(0) = x0", {0: x0}, 1, lambda k, y: a * y(k - 1) + b, "k")
s_of("f(t) = 0, t < 0\nf(t) = sin(ωt + θ), t ≥ 0", (sin(om * t + theta), 0, oo))
s_of("f(t) = te^{−3t} cos 2t", (t * exp(-3 * t) * cos(2 * t), 0, oo))
s_of("ℒ{t^m e^{−at}}", (t**m * exp(-a * t), 0, oo))
s_of("f(t) = A[1(t) − 1(t − T)]", (A, 0, T))
s_of("f(t) = t/T for 0 ≤ t < T, 1 for t ≥ T", (t / T, 0, T), (1, T, oo))
s_of("x(t) = e^{−b|t|}", (exp(-b * t), 0, oo), (exp(b * t), -oo, 0), at=(0.1, -0.15))
s_of("cosh at − cos βt", (cosh(a * t) - cos(beta * t), 0, oo))
s_of("f(t) = sin πt, 0 < t < 1", (sin(pi * t), 0, 1))
t_of("C(s) = ω_n²/(s(s² + 2ζω_n s + ω_n²))", omn**2 / (s * (s**2 + 2 * zeta * omn * s + omn**2)))
t_of("F(s) = (s + c)/((s + a)(s + b)²)", (s + c) / ((s + a) * (s + b) ** 2))
t_of("C(s) = 1/(s²(Ts + 1))", 1 / (s**2 * (T * s + 1)))
t_of("Y(s) = Ke^{−Ls}/(s(τs + 1))", K / (s * (tau * s + 1)), L)
t_of("L^{-1}[(s² − ω²)/(s² + ω²)²]", (s**2 - om**2) / (s**2 + om**2) ** 2)
t_of("G(s) = Kp/(Ms + b); r(t) = t", Kp / (M * s + b) / s**2)
t_of("1/(s⁴ − a⁴)", 1 / (s**4 - a**4))
solved("ẍ + 2ζω_n ẋ + ω_n² x = 0, x(0) = a, ẋ(0) = b", lambda y: y.diff(t, 2) + 2 * zeta * omn * y.diff(t) + omn**2 * y, a, b)
solved("RC dv/dt + v = A sin ωt, v(0) = v0", lambda y: Rr * C * y.diff(t) + y - A * sin(om * t), v0)
solved("d²y/dt² + 5 dy/dt + 6y(t) = dx/dt + x(t); x(t) = e^{−4t}u(t); y(0⁻) = 2; y'(0⁻) = 1", lambda y: y.diff(t, 2) + 5 * y.diff(t) + 6 * y + 3 * exp(-4 * t), 2, 2)
solved("L di/dt + Ri = A, i(0) = 0", lambda y: L * y.diff(t) + Rr * y - A, 0)

letters = {str(name): float(value) for name, value in VALUES.items()}
Path(__file__).with_suffix(".json").write_text(json.dumps({"letters": letters, "problems": problems}, ensure_ascii=False))
