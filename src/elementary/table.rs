//! A Rust function for each entry of the table. `CAS_WRITE_DOCS=1 cargo test reference` writes this file.

use cas_core::Expr;

use super::call;

/// `sqrt(z)`. The principal square root, z^(1/2).
pub fn sqrt(z: impl Into<Expr>) -> Expr {
    call("sqrt", vec![z.into()])
}

/// `cbrt(z)`. The principal cube root, z^(1/3).
pub fn cbrt(z: impl Into<Expr>) -> Expr {
    call("cbrt", vec![z.into()])
}

/// `root(z, n)`. The principal n-th root, z^(1/n).
pub fn root(z: impl Into<Expr>, n: impl Into<Expr>) -> Expr {
    call("root", vec![z.into(), n.into()])
}

/// `exp(z)`. The exponential function, E^z.
pub fn exp(z: impl Into<Expr>) -> Expr {
    call("exp", vec![z.into()])
}

/// `log(z)`. The principal natural logarithm.
pub fn log(z: impl Into<Expr>) -> Expr {
    call("log", vec![z.into()])
}

/// `ln(z)`. Another name for log.
pub fn ln(z: impl Into<Expr>) -> Expr {
    call("ln", vec![z.into()])
}

/// `log(z, base)`. The logarithm to a base.
pub fn log_base(z: impl Into<Expr>, base: impl Into<Expr>) -> Expr {
    call("log", vec![z.into(), base.into()])
}

/// `sin(z)`. The sine.
pub fn sin(z: impl Into<Expr>) -> Expr {
    call("sin", vec![z.into()])
}

/// `cos(z)`. The cosine.
pub fn cos(z: impl Into<Expr>) -> Expr {
    call("cos", vec![z.into()])
}

/// `tan(z)`. The tangent.
pub fn tan(z: impl Into<Expr>) -> Expr {
    call("tan", vec![z.into()])
}

/// `cot(z)`. The cotangent.
pub fn cot(z: impl Into<Expr>) -> Expr {
    call("cot", vec![z.into()])
}

/// `sec(z)`. The secant.
pub fn sec(z: impl Into<Expr>) -> Expr {
    call("sec", vec![z.into()])
}

/// `csc(z)`. The cosecant.
pub fn csc(z: impl Into<Expr>) -> Expr {
    call("csc", vec![z.into()])
}

/// `sinh(z)`. The hyperbolic sine.
pub fn sinh(z: impl Into<Expr>) -> Expr {
    call("sinh", vec![z.into()])
}

/// `cosh(z)`. The hyperbolic cosine.
pub fn cosh(z: impl Into<Expr>) -> Expr {
    call("cosh", vec![z.into()])
}

/// `tanh(z)`. The hyperbolic tangent.
pub fn tanh(z: impl Into<Expr>) -> Expr {
    call("tanh", vec![z.into()])
}

/// `coth(z)`. The hyperbolic cotangent.
pub fn coth(z: impl Into<Expr>) -> Expr {
    call("coth", vec![z.into()])
}

/// `sech(z)`. The hyperbolic secant.
pub fn sech(z: impl Into<Expr>) -> Expr {
    call("sech", vec![z.into()])
}

/// `csch(z)`. The hyperbolic cosecant.
pub fn csch(z: impl Into<Expr>) -> Expr {
    call("csch", vec![z.into()])
}

/// `asin(z)`. The inverse sine.
pub fn asin(z: impl Into<Expr>) -> Expr {
    call("asin", vec![z.into()])
}

/// `acos(z)`. The inverse cosine.
pub fn acos(z: impl Into<Expr>) -> Expr {
    call("acos", vec![z.into()])
}

/// `atan(z)`. The inverse tangent.
pub fn atan(z: impl Into<Expr>) -> Expr {
    call("atan", vec![z.into()])
}

/// `acot(z)`. The inverse cotangent, atan(1/z).
pub fn acot(z: impl Into<Expr>) -> Expr {
    call("acot", vec![z.into()])
}

/// `asec(z)`. The inverse secant, acos(1/z).
pub fn asec(z: impl Into<Expr>) -> Expr {
    call("asec", vec![z.into()])
}

/// `acsc(z)`. The inverse cosecant, asin(1/z).
pub fn acsc(z: impl Into<Expr>) -> Expr {
    call("acsc", vec![z.into()])
}

/// `atan2(y, x)`. The angle of the point (x, y).
pub fn atan2(y: impl Into<Expr>, x: impl Into<Expr>) -> Expr {
    call("atan2", vec![y.into(), x.into()])
}

/// `asinh(z)`. The inverse hyperbolic sine.
pub fn asinh(z: impl Into<Expr>) -> Expr {
    call("asinh", vec![z.into()])
}

/// `acosh(z)`. The inverse hyperbolic cosine.
pub fn acosh(z: impl Into<Expr>) -> Expr {
    call("acosh", vec![z.into()])
}

/// `atanh(z)`. The inverse hyperbolic tangent.
pub fn atanh(z: impl Into<Expr>) -> Expr {
    call("atanh", vec![z.into()])
}

/// `acoth(z)`. The inverse hyperbolic cotangent, atanh(1/z).
pub fn acoth(z: impl Into<Expr>) -> Expr {
    call("acoth", vec![z.into()])
}

/// `asech(z)`. The inverse hyperbolic secant, acosh(1/z).
pub fn asech(z: impl Into<Expr>) -> Expr {
    call("asech", vec![z.into()])
}

/// `acsch(z)`. The inverse hyperbolic cosecant, asinh(1/z).
pub fn acsch(z: impl Into<Expr>) -> Expr {
    call("acsch", vec![z.into()])
}

/// `Abs(z)`. The absolute value.
pub fn abs(z: impl Into<Expr>) -> Expr {
    call("Abs", vec![z.into()])
}

/// `sign(z)`. z/Abs(z), and 0 at 0.
pub fn sign(z: impl Into<Expr>) -> Expr {
    call("sign", vec![z.into()])
}

/// `re(z)`. The real part.
pub fn re(z: impl Into<Expr>) -> Expr {
    call("re", vec![z.into()])
}

/// `im(z)`. The imaginary part.
pub fn im(z: impl Into<Expr>) -> Expr {
    call("im", vec![z.into()])
}

/// `conjugate(z)`. The complex conjugate.
pub fn conjugate(z: impl Into<Expr>) -> Expr {
    call("conjugate", vec![z.into()])
}

/// `arg(z)`. The angle of a complex number, above -pi and at most pi.
pub fn arg(z: impl Into<Expr>) -> Expr {
    call("arg", vec![z.into()])
}

/// `floor(x)`. The greatest integer that is not above x.
pub fn floor(x: impl Into<Expr>) -> Expr {
    call("floor", vec![x.into()])
}

/// `ceiling(x)`. The least integer that is not below x.
pub fn ceiling(x: impl Into<Expr>) -> Expr {
    call("ceiling", vec![x.into()])
}

/// `Mod(a, b)`. The remainder a - b*floor(a/b), which has the sign of b.
pub fn modulo(a: impl Into<Expr>, b: impl Into<Expr>) -> Expr {
    call("Mod", vec![a.into(), b.into()])
}

/// `Max(a, ...)`. The greatest of real values.
pub fn max(args: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    call("Max", args.into_iter().map(Into::into).collect())
}

/// `Min(a, ...)`. The least of real values.
pub fn min(args: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    call("Min", args.into_iter().map(Into::into).collect())
}

/// `Heaviside(x)`. The unit step: 0 below 0, 1/2 at 0 and 1 above.
pub fn heaviside(x: impl Into<Expr>) -> Expr {
    call("Heaviside", vec![x.into()])
}

/// `DiracDelta(x)`. The unit impulse, which is the derivative of Heaviside.
pub fn dirac_delta(x: impl Into<Expr>) -> Expr {
    call("DiracDelta", vec![x.into()])
}

/// `Piecewise(piece, ...)`. The value of the first pair (value, condition) whose condition holds.
pub fn piecewise(args: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    call("Piecewise", args.into_iter().map(Into::into).collect())
}

/// `gamma(z)`. The gamma function.
pub fn gamma(z: impl Into<Expr>) -> Expr {
    call("gamma", vec![z.into()])
}

/// `uppergamma(a, z)`. The upper incomplete gamma function.
pub fn uppergamma(a: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("uppergamma", vec![a.into(), z.into()])
}

/// `lowergamma(a, z)`. The lower incomplete gamma function.
pub fn lowergamma(a: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("lowergamma", vec![a.into(), z.into()])
}

/// `loggamma(z)`. The logarithm of gamma, continued from the positive axis.
pub fn loggamma(z: impl Into<Expr>) -> Expr {
    call("loggamma", vec![z.into()])
}

/// `polygamma(n, z)`. The derivative of order n + 1 of loggamma.
pub fn polygamma(n: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("polygamma", vec![n.into(), z.into()])
}

/// `digamma(z)`. Another name for polygamma(0, z).
pub fn digamma(z: impl Into<Expr>) -> Expr {
    call("digamma", vec![z.into()])
}

/// `beta(a, b)`. Euler's beta function, gamma(a)*gamma(b)/gamma(a + b).
pub fn beta(a: impl Into<Expr>, b: impl Into<Expr>) -> Expr {
    call("beta", vec![a.into(), b.into()])
}

/// `factorial(n)`. The factorial, gamma(n + 1); also written n!.
pub fn factorial(n: impl Into<Expr>) -> Expr {
    call("factorial", vec![n.into()])
}

/// `binomial(n, k)`. The binomial coefficient, n!/(k!*(n - k)!).
pub fn binomial(n: impl Into<Expr>, k: impl Into<Expr>) -> Expr {
    call("binomial", vec![n.into(), k.into()])
}

/// `fibonacci(n)`. The Fibonacci numbers 1, 1, 2, 3, 5, from n = 1.
pub fn fibonacci(n: impl Into<Expr>) -> Expr {
    call("fibonacci", vec![n.into()])
}

/// `bernoulli(n)`. The Bernoulli numbers, with bernoulli(1) = 1/2.
pub fn bernoulli(n: impl Into<Expr>) -> Expr {
    call("bernoulli", vec![n.into()])
}

/// `harmonic(n)`. The sum of 1/k from 1 to n.
pub fn harmonic(n: impl Into<Expr>) -> Expr {
    call("harmonic", vec![n.into()])
}

/// `zeta(s)`. Riemann's zeta function.
pub fn zeta(s: impl Into<Expr>) -> Expr {
    call("zeta", vec![s.into()])
}

/// `zeta(s, a)`. Hurwitz's zeta function.
pub fn zeta_a(s: impl Into<Expr>, a: impl Into<Expr>) -> Expr {
    call("zeta", vec![s.into(), a.into()])
}

/// `erf(z)`. The error function.
pub fn erf(z: impl Into<Expr>) -> Expr {
    call("erf", vec![z.into()])
}

/// `erfc(z)`. The complementary error function, 1 - erf(z).
pub fn erfc(z: impl Into<Expr>) -> Expr {
    call("erfc", vec![z.into()])
}

/// `erfi(z)`. The imaginary error function, erf(I*z)/I.
pub fn erfi(z: impl Into<Expr>) -> Expr {
    call("erfi", vec![z.into()])
}

/// `fresnels(z)`. The integral of sin(pi*t^2/2) from 0 to z.
pub fn fresnels(z: impl Into<Expr>) -> Expr {
    call("fresnels", vec![z.into()])
}

/// `fresnelc(z)`. The integral of cos(pi*t^2/2) from 0 to z.
pub fn fresnelc(z: impl Into<Expr>) -> Expr {
    call("fresnelc", vec![z.into()])
}

/// `Ei(z)`. The exponential integral.
pub fn ei(z: impl Into<Expr>) -> Expr {
    call("Ei", vec![z.into()])
}

/// `expint(n, z)`. The generalised exponential integral.
pub fn expint(n: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("expint", vec![n.into(), z.into()])
}

/// `li(z)`. The logarithmic integral.
pub fn li(z: impl Into<Expr>) -> Expr {
    call("li", vec![z.into()])
}

/// `Si(z)`. The sine integral.
pub fn si(z: impl Into<Expr>) -> Expr {
    call("Si", vec![z.into()])
}

/// `Ci(z)`. The cosine integral.
pub fn ci(z: impl Into<Expr>) -> Expr {
    call("Ci", vec![z.into()])
}

/// `Shi(z)`. The hyperbolic sine integral.
pub fn shi(z: impl Into<Expr>) -> Expr {
    call("Shi", vec![z.into()])
}

/// `Chi(z)`. The hyperbolic cosine integral.
pub fn chi(z: impl Into<Expr>) -> Expr {
    call("Chi", vec![z.into()])
}

/// `polylog(s, z)`. The polylogarithm, the sum of z^k/k^s.
pub fn polylog(s: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("polylog", vec![s.into(), z.into()])
}

/// `LambertW(z)`. The principal solution w of w*exp(w) = z.
pub fn lambert_w(z: impl Into<Expr>) -> Expr {
    call("LambertW", vec![z.into()])
}

/// `LambertW(z, k)`. The solution w of w*exp(w) = z on branch k.
pub fn lambert_w_k(z: impl Into<Expr>, k: impl Into<Expr>) -> Expr {
    call("LambertW", vec![z.into(), k.into()])
}

/// `elliptic_k(m)`. The complete elliptic integral of the first kind.
pub fn elliptic_k(m: impl Into<Expr>) -> Expr {
    call("elliptic_k", vec![m.into()])
}

/// `elliptic_e(m)`. The complete elliptic integral of the second kind.
pub fn elliptic_e(m: impl Into<Expr>) -> Expr {
    call("elliptic_e", vec![m.into()])
}

/// `elliptic_pi(n, m)`. The complete elliptic integral of the third kind.
pub fn elliptic_pi(n: impl Into<Expr>, m: impl Into<Expr>) -> Expr {
    call("elliptic_pi", vec![n.into(), m.into()])
}

/// `elliptic_f(phi, m)`. The incomplete elliptic integral of the first kind.
pub fn elliptic_f(phi: impl Into<Expr>, m: impl Into<Expr>) -> Expr {
    call("elliptic_f", vec![phi.into(), m.into()])
}

/// `elliptic_e(phi, m)`. The incomplete elliptic integral of the second kind.
pub fn elliptic_e_phi(phi: impl Into<Expr>, m: impl Into<Expr>) -> Expr {
    call("elliptic_e", vec![phi.into(), m.into()])
}

/// `elliptic_pi(n, phi, m)`. The incomplete elliptic integral of the third kind.
pub fn elliptic_pi_phi(n: impl Into<Expr>, phi: impl Into<Expr>, m: impl Into<Expr>) -> Expr {
    call("elliptic_pi", vec![n.into(), phi.into(), m.into()])
}

/// `hyper(upper, lower, z)`. The hypergeometric function of two lists of parameters.
pub fn hyper(upper: impl Into<Expr>, lower: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("hyper", vec![upper.into(), lower.into(), z.into()])
}

/// `hyp2f1(a, b, c, z)`. Gauss's function, hyper(\[a, b\], \[c\], z).
pub fn hyp2f1(a: impl Into<Expr>, b: impl Into<Expr>, c: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("hyp2f1", vec![a.into(), b.into(), c.into(), z.into()])
}

/// `appellf1(a, b1, b2, c, x, y)`. Appell's first hypergeometric function.
pub fn appellf1(a: impl Into<Expr>, b1: impl Into<Expr>, b2: impl Into<Expr>, c: impl Into<Expr>, x: impl Into<Expr>, y: impl Into<Expr>) -> Expr {
    call("appellf1", vec![a.into(), b1.into(), b2.into(), c.into(), x.into(), y.into()])
}

/// `besselj(nu, z)`. The Bessel function of the first kind.
pub fn besselj(nu: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("besselj", vec![nu.into(), z.into()])
}

/// `bessely(nu, z)`. The Bessel function of the second kind.
pub fn bessely(nu: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("bessely", vec![nu.into(), z.into()])
}

/// `besseli(nu, z)`. The modified Bessel function of the first kind.
pub fn besseli(nu: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("besseli", vec![nu.into(), z.into()])
}

/// `besselk(nu, z)`. The modified Bessel function of the second kind.
pub fn besselk(nu: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("besselk", vec![nu.into(), z.into()])
}

/// `airyai(z)`. Airy's function, the solution of y'' = z*y that decays.
pub fn airyai(z: impl Into<Expr>) -> Expr {
    call("airyai", vec![z.into()])
}

/// `airybi(z)`. Airy's function of the second kind.
pub fn airybi(z: impl Into<Expr>) -> Expr {
    call("airybi", vec![z.into()])
}

/// `airyaiprime(z)`. The derivative of airyai.
pub fn airyaiprime(z: impl Into<Expr>) -> Expr {
    call("airyaiprime", vec![z.into()])
}

/// `airybiprime(z)`. The derivative of airybi.
pub fn airybiprime(z: impl Into<Expr>) -> Expr {
    call("airybiprime", vec![z.into()])
}

/// `hyperu(a, b, z)`. Tricomi's solution U of Kummer's equation.
pub fn hyperu(a: impl Into<Expr>, b: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("hyperu", vec![a.into(), b.into(), z.into()])
}

/// `hermite(n, z)`. Hermite's polynomial, or his function of any degree.
pub fn hermite(n: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("hermite", vec![n.into(), z.into()])
}

/// `legendre(n, z)`. Legendre's polynomial, or his function P of any degree.
pub fn legendre(n: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("legendre", vec![n.into(), z.into()])
}

/// `legendre_q(n, z)`. Legendre's function Q, which is real between -1 and 1.
pub fn legendre_q(n: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("legendre_q", vec![n.into(), z.into()])
}

/// `chebyshevt(n, x)`. Chebyshev's polynomial of the first kind, cos(n*acos(x)).
pub fn chebyshevt(n: impl Into<Expr>, x: impl Into<Expr>) -> Expr {
    call("chebyshevt", vec![n.into(), x.into()])
}

/// `chebyshevu(n, x)`. Chebyshev's polynomial of the second kind.
pub fn chebyshevu(n: impl Into<Expr>, x: impl Into<Expr>) -> Expr {
    call("chebyshevu", vec![n.into(), x.into()])
}

/// `gegenbauer(n, a, x)`. Gegenbauer's ultraspherical polynomial.
pub fn gegenbauer(n: impl Into<Expr>, a: impl Into<Expr>, x: impl Into<Expr>) -> Expr {
    call("gegenbauer", vec![n.into(), a.into(), x.into()])
}

/// `jacobi(n, a, b, x)`. Jacobi's polynomial.
pub fn jacobi(n: impl Into<Expr>, a: impl Into<Expr>, b: impl Into<Expr>, x: impl Into<Expr>) -> Expr {
    call("jacobi", vec![n.into(), a.into(), b.into(), x.into()])
}

/// `laguerre(n, x)`. Laguerre's polynomial.
pub fn laguerre(n: impl Into<Expr>, x: impl Into<Expr>) -> Expr {
    call("laguerre", vec![n.into(), x.into()])
}

/// `assoc_laguerre(n, a, x)`. The generalised Laguerre polynomial.
pub fn assoc_laguerre(n: impl Into<Expr>, a: impl Into<Expr>, x: impl Into<Expr>) -> Expr {
    call("assoc_laguerre", vec![n.into(), a.into(), x.into()])
}

/// `assoc_legendre(n, m, x)`. Ferrers's associated Legendre function.
pub fn assoc_legendre(n: impl Into<Expr>, m: impl Into<Expr>, x: impl Into<Expr>) -> Expr {
    call("assoc_legendre", vec![n.into(), m.into(), x.into()])
}

/// `jn(n, z)`. The spherical Bessel function of the first kind.
pub fn jn(n: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("jn", vec![n.into(), z.into()])
}

/// `yn(n, z)`. The spherical Bessel function of the second kind.
pub fn yn(n: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("yn", vec![n.into(), z.into()])
}

/// `hankel1(nu, z)`. Hankel's function besselj + I*bessely.
pub fn hankel1(nu: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("hankel1", vec![nu.into(), z.into()])
}

/// `hankel2(nu, z)`. Hankel's function besselj - I*bessely.
pub fn hankel2(nu: impl Into<Expr>, z: impl Into<Expr>) -> Expr {
    call("hankel2", vec![nu.into(), z.into()])
}

/// `RisingFactorial(x, n)`. The product x*(x + 1)*...*(x + n - 1), gamma(x + n)/gamma(x).
pub fn rising_factorial(x: impl Into<Expr>, n: impl Into<Expr>) -> Expr {
    call("RisingFactorial", vec![x.into(), n.into()])
}

/// `FallingFactorial(x, n)`. The product x*(x - 1)*...*(x - n + 1), x!/(x - n)!.
pub fn falling_factorial(x: impl Into<Expr>, n: impl Into<Expr>) -> Expr {
    call("FallingFactorial", vec![x.into(), n.into()])
}

/// `subfactorial(n)`. The number of permutations that move every one of n things.
pub fn subfactorial(n: impl Into<Expr>) -> Expr {
    call("subfactorial", vec![n.into()])
}

/// `lucas(n)`. The Lucas numbers 2, 1, 3, 4, 7, from n = 0.
pub fn lucas(n: impl Into<Expr>) -> Expr {
    call("lucas", vec![n.into()])
}

/// `fibonacci(n, x)`. The Fibonacci polynomials 1, x, x^2 + 1, from n = 1.
pub fn fibonacci_x(n: impl Into<Expr>, x: impl Into<Expr>) -> Expr {
    call("fibonacci", vec![n.into(), x.into()])
}

/// `catalan(n)`. The Catalan numbers, binomial(2*n, n)/(n + 1).
pub fn catalan(n: impl Into<Expr>) -> Expr {
    call("catalan", vec![n.into()])
}

/// `bell(n)`. The number of ways to split a set of n things.
pub fn bell(n: impl Into<Expr>) -> Expr {
    call("bell", vec![n.into()])
}

/// `euler(n)`. The Euler numbers 1, 0, -1, 0, 5, from n = 0.
pub fn euler(n: impl Into<Expr>) -> Expr {
    call("euler", vec![n.into()])
}

/// `harmonic(n, m)`. The sum of 1/k^m from 1 to n.
pub fn harmonic_m(n: impl Into<Expr>, m: impl Into<Expr>) -> Expr {
    call("harmonic", vec![n.into(), m.into()])
}

/// `trigamma(z)`. Another name for polygamma(1, z).
pub fn trigamma(z: impl Into<Expr>) -> Expr {
    call("trigamma", vec![z.into()])
}

/// `dirichlet_eta(s)`. The alternating zeta function, (1 - 2^(1 - s))*zeta(s).
pub fn dirichlet_eta(s: impl Into<Expr>) -> Expr {
    call("dirichlet_eta", vec![s.into()])
}

/// `dirichlet_eta(s, a)`. The sum of (-1)^k/(k + a)^s from 0.
pub fn dirichlet_eta_a(s: impl Into<Expr>, a: impl Into<Expr>) -> Expr {
    call("dirichlet_eta", vec![s.into(), a.into()])
}

/// `sinc(z)`. sin(z)/z, and 1 at 0.
pub fn sinc(z: impl Into<Expr>) -> Expr {
    call("sinc", vec![z.into()])
}

/// `frac(x)`. The fractional part x - floor(x).
pub fn frac(x: impl Into<Expr>) -> Expr {
    call("frac", vec![x.into()])
}

/// `KroneckerDelta(i, j)`. 1 if both are equal, and else 0.
pub fn kronecker_delta(i: impl Into<Expr>, j: impl Into<Expr>) -> Expr {
    call("KroneckerDelta", vec![i.into(), j.into()])
}

/// `erfinv(y)`. The inverse of the error function, between -1 and 1.
pub fn erfinv(y: impl Into<Expr>) -> Expr {
    call("erfinv", vec![y.into()])
}

/// `erfcinv(y)`. The inverse of the complementary error function, between 0 and 2.
pub fn erfcinv(y: impl Into<Expr>) -> Expr {
    call("erfcinv", vec![y.into()])
}

/// `LaplaceTransform(f, t, s)`. A Laplace transform that is not worked out.
pub fn unevaluated_laplace_transform(f: impl Into<Expr>, t: impl Into<Expr>, s: impl Into<Expr>) -> Expr {
    call("LaplaceTransform", vec![f.into(), t.into(), s.into()])
}

/// `InverseLaplaceTransform(F, s, t)`. An inverse one that is not worked out.
pub fn unevaluated_inverse_laplace_transform(f: impl Into<Expr>, s: impl Into<Expr>, t: impl Into<Expr>) -> Expr {
    call("InverseLaplaceTransform", vec![f.into(), s.into(), t.into()])
}

/// `Rule(left, right)`. A replacement, written left -> right.
pub fn rule(left: impl Into<Expr>, right: impl Into<Expr>) -> Expr {
    call("Rule", vec![left.into(), right.into()])
}

/// `Record(...)`. Entries key -> value, whose order does not matter.
pub fn record(args: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    call("Record", args.into_iter().map(Into::into).collect())
}

/// `Lambda(variable, body)`. A function without a name.
pub fn lambda(variable: impl Into<Expr>, body: impl Into<Expr>) -> Expr {
    call("Lambda", vec![variable.into(), body.into()])
}

/// `Eq(a, b)`. An equation, written a == b.
pub fn eq(a: impl Into<Expr>, b: impl Into<Expr>) -> Expr {
    call("Eq", vec![a.into(), b.into()])
}

/// `Ne(a, b)`. The relation a != b.
pub fn ne(a: impl Into<Expr>, b: impl Into<Expr>) -> Expr {
    call("Ne", vec![a.into(), b.into()])
}

/// `Lt(a, b)`. The relation a < b.
pub fn lt(a: impl Into<Expr>, b: impl Into<Expr>) -> Expr {
    call("Lt", vec![a.into(), b.into()])
}

/// `Le(a, b)`. The relation a <= b.
pub fn le(a: impl Into<Expr>, b: impl Into<Expr>) -> Expr {
    call("Le", vec![a.into(), b.into()])
}

/// `Gt(a, b)`. The relation a > b.
pub fn gt(a: impl Into<Expr>, b: impl Into<Expr>) -> Expr {
    call("Gt", vec![a.into(), b.into()])
}

/// `Ge(a, b)`. The relation a >= b.
pub fn ge(a: impl Into<Expr>, b: impl Into<Expr>) -> Expr {
    call("Ge", vec![a.into(), b.into()])
}

/// `And(...)`. All of the conditions, written a & b.
pub fn and(args: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    call("And", args.into_iter().map(Into::into).collect())
}

/// `Or(...)`. Any of the conditions, written a | b.
pub fn or(args: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    call("Or", args.into_iter().map(Into::into).collect())
}

/// `Not(a)`. The opposite of a condition, written ~a.
pub fn not(a: impl Into<Expr>) -> Expr {
    call("Not", vec![a.into()])
}

/// `Xor(...)`. An odd number of the conditions.
pub fn xor(args: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    call("Xor", args.into_iter().map(Into::into).collect())
}

/// `Implies(p, q)`. q, or else not p.
pub fn implies(p: impl Into<Expr>, q: impl Into<Expr>) -> Expr {
    call("Implies", vec![p.into(), q.into()])
}

/// `Equivalent(...)`. All of the conditions, or none.
pub fn equivalent(args: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    call("Equivalent", args.into_iter().map(Into::into).collect())
}

/// `Integral(f, variable, ...)`. An integral that is not worked out.
pub fn unevaluated_integral(args: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    call("Integral", args.into_iter().map(Into::into).collect())
}

/// `Sum(term, range, ...)`. A sum that is not worked out.
pub fn unevaluated_sum(args: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    call("Sum", args.into_iter().map(Into::into).collect())
}

/// `Product(term, range, ...)`. A product that is not worked out.
pub fn unevaluated_product(args: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    call("Product", args.into_iter().map(Into::into).collect())
}

/// `Limit(f, variable, point, ...)`. A limit that is not worked out.
pub fn unevaluated_limit(args: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    call("Limit", args.into_iter().map(Into::into).collect())
}

/// `O(size, ...)`. What a series leaves out: O(x^3) near 0, O((x - 1)^3, (x, 1)) near 1.
pub fn big_o(args: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    call("O", args.into_iter().map(Into::into).collect())
}

/// `Subs(f, variable, point)`. The value of f where the variable is at the point.
pub fn unevaluated_subs(f: impl Into<Expr>, variable: impl Into<Expr>, point: impl Into<Expr>) -> Expr {
    call("Subs", vec![f.into(), variable.into(), point.into()])
}

/// `Derivative(f, variable, ...)`. The derivative, as diff gives it.
pub fn derivative(args: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    call("Derivative", args.into_iter().map(Into::into).collect())
}

/// `RootSum(polynomial, term, ...)`. The sum of a Lambda over a polynomial's roots.
pub fn root_sum(args: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    call("RootSum", args.into_iter().map(Into::into).collect())
}

/// `RootOf(polynomial, variable, index)`. A polynomial's root, counted from 0: first the real ones, rising, then the others by real part.
pub fn root_of_variable(polynomial: impl Into<Expr>, variable: impl Into<Expr>, index: impl Into<Expr>) -> Expr {
    call("RootOf", vec![polynomial.into(), variable.into(), index.into()])
}

/// `RootOf(polynomial, index)`. A root of a polynomial in one symbol.
pub fn root_of(polynomial: impl Into<Expr>, index: impl Into<Expr>) -> Expr {
    call("RootOf", vec![polynomial.into(), index.into()])
}

/// `factorial2(n)`. The double factorial n*(n - 2)*(n - 4)*..., also written n!!.
pub fn factorial2(n: impl Into<Expr>) -> Expr {
    call("factorial2", vec![n.into()])
}

/// `Dict(...)`. A dictionary of entries key -> value, written {key: value}.
pub fn dict(args: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    call("Dict", args.into_iter().map(Into::into).collect())
}
