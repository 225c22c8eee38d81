//! Python's `math` module.

use super::builtins::whole;
use super::{Entry, MANY, entry};
use crate::error::{Outcome, fault};
use crate::runtime::program::Operator;
use crate::runtime::{Value, World, exact};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use std::f64::consts;
use std::rc::Rc;

pub const CONSTANTS: &[(&str, f64)] = &[
    ("math.e", consts::E),
    ("math.inf", f64::INFINITY),
    ("math.nan", f64::NAN),
    ("math.pi", consts::PI),
    ("math.tau", consts::TAU),
];

/// `dist`, `fsum` and `prod` get the items of their lists as arguments.
pub const FUNCTIONS: &[Entry] = &[
    entry("math.acos", 1..=1, |_, a| real(a, f64::acos)),
    entry("math.acosh", 1..=1, |_, a| {
        real(a, |x| if x < 1.0 { f64::NAN } else { libm::acosh(x) })
    }),
    entry("math.asin", 1..=1, |_, a| real(a, f64::asin)),
    entry("math.asinh", 1..=1, |_, a| real(a, libm::asinh)),
    entry("math.atan", 1..=1, |_, a| real(a, f64::atan)),
    entry("math.atan2", 2..=2, |_, a| real2(a, f64::atan2)),
    entry("math.atanh", 1..=1, |_, a| real(a, libm::atanh)),
    entry("math.cbrt", 1..=1, |_, a| real(a, f64::cbrt)),
    entry("math.ceil", 1..=1, |world, a| whole(world, a, f64::ceil)),
    entry("math.comb", 2..=2, comb),
    entry("math.copysign", 2..=2, |_, a| real2(a, f64::copysign)),
    entry("math.cos", 1..=1, |_, a| real(a, f64::cos)),
    entry("math.cosh", 1..=1, |_, a| real(a, f64::cosh)),
    entry("math.degrees", 1..=1, |_, a| {
        Ok(Value::Float(a[0].to_f64()?.to_degrees()))
    }),
    entry("math.dist", 0..=MANY, dist),
    entry("math.erf", 1..=1, |_, a| real(a, libm::erf)),
    entry("math.erfc", 1..=1, |_, a| real(a, libm::erfc)),
    entry("math.exp", 1..=1, |_, a| real(a, f64::exp)),
    entry("math.exp2", 1..=1, |_, a| real(a, f64::exp2)),
    entry("math.expm1", 1..=1, |_, a| real(a, f64::exp_m1)),
    entry("math.fabs", 1..=1, |_, a| real(a, f64::abs)),
    entry("math.factorial", 1..=1, perm),
    entry("math.floor", 1..=1, |world, a| whole(world, a, f64::floor)),
    entry("math.fmod", 2..=2, |_, a| real2(a, |x, y| x % y)),
    entry("math.frexp", 1..=1, frexp),
    entry("math.fsum", 0..=MANY, |_, a| {
        Ok(Value::Float(precise_sum(&floats(a)?)))
    }),
    entry("math.gamma", 1..=1, |_, a| real(a, libm::tgamma)),
    entry("math.gcd", 0..=MANY, |_, a| {
        fold_integers(a, 0, BigInt::gcd)
    }),
    entry("math.hypot", 0..=MANY, |_, a| {
        Ok(Value::Float(norm(&floats(a)?)))
    }),
    entry("math.isclose", 2..=2, isclose),
    entry("math.isfinite", 1..=1, |_, a| {
        Ok(Value::Bool(a[0].to_f64()?.is_finite()))
    }),
    entry("math.isinf", 1..=1, |_, a| {
        Ok(Value::Bool(a[0].to_f64()?.is_infinite()))
    }),
    entry("math.isnan", 1..=1, |_, a| {
        Ok(Value::Bool(a[0].to_f64()?.is_nan()))
    }),
    entry("math.isqrt", 1..=1, |_, a| {
        Value::big(natural(&a[0])?.sqrt())
    }),
    entry("math.lcm", 0..=MANY, |_, a| {
        fold_integers(a, 1, BigInt::lcm)
    }),
    entry("math.ldexp", 2..=2, ldexp),
    entry("math.lgamma", 1..=1, |_, a| real(a, libm::lgamma)),
    entry("math.log", 1..=2, log),
    entry("math.log10", 1..=1, |_, a| {
        logarithm(&a[0], f64::log10).map(Value::Float)
    }),
    entry("math.log1p", 1..=1, |_, a| real(a, f64::ln_1p)),
    entry("math.log2", 1..=1, |_, a| {
        logarithm(&a[0], f64::log2).map(Value::Float)
    }),
    entry("math.modf", 1..=1, modf),
    entry("math.nextafter", 2..=2, |_, a| real2(a, libm::nextafter)),
    entry("math.perm", 1..=2, perm),
    entry("math.pow", 2..=2, |_, a| {
        exact::power(a[0].to_f64()?, a[1].to_f64()?).map(Value::Float)
    }),
    entry("math.prod", 0..=MANY, prod),
    entry("math.radians", 1..=1, |_, a| real(a, f64::to_radians)),
    entry("math.remainder", 2..=2, |_, a| real2(a, libm::remainder)),
    entry("math.sin", 1..=1, |_, a| real(a, f64::sin)),
    entry("math.sinh", 1..=1, |_, a| real(a, f64::sinh)),
    entry("math.sqrt", 1..=1, |_, a| real(a, f64::sqrt)),
    entry("math.tan", 1..=1, |_, a| real(a, f64::tan)),
    entry("math.tanh", 1..=1, |_, a| real(a, f64::tanh)),
    entry("math.trunc", 1..=1, |world, a| whole(world, a, f64::trunc)),
    entry("math.ulp", 1..=1, |_, a| real(a, ulp)),
];

const DOMAIN_ERROR: &str = "math domain error: the function has no value there";

fn real(arguments: &[Value], function: impl Fn(f64) -> f64) -> Outcome<Value> {
    let x = arguments[0].to_f64()?;
    checked(function(x), &[x])
}

fn real2(arguments: &[Value], function: fn(f64, f64) -> f64) -> Outcome<Value> {
    let (x, y) = (arguments[0].to_f64()?, arguments[1].to_f64()?);
    checked(function(x, y), &[x, y])
}

/// A NaN or an infinity is an error, unless one went in.
fn checked(result: f64, inputs: &[f64]) -> Outcome<Value> {
    if result.is_nan() && !inputs.iter().any(|x| x.is_nan()) {
        return fault(DOMAIN_ERROR);
    }
    if result.is_infinite() && inputs.iter().all(|x| x.is_finite()) {
        return fault("math range error: the result is infinite or too large for a float");
    }
    Ok(Value::Float(result))
}

fn floats(arguments: &[Value]) -> Outcome<Vec<f64>> {
    arguments.iter().map(Value::to_f64).collect()
}

fn natural(value: &Value) -> Outcome<BigInt> {
    match value.to_big()? {
        number if number.is_negative() => fault("the argument must not be negative"),
        number => Ok(number.into_owned()),
    }
}

fn log(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let natural = Value::Float(logarithm(&arguments[0], f64::ln)?);
    match arguments.get(1) {
        Some(base) => exact::apply(
            Operator::Divide,
            natural,
            &Value::Float(logarithm(base, f64::ln)?),
        ),
        None => Ok(natural),
    }
}

/// Works on integers beyond the range of floats too.
fn logarithm(value: &Value, function: fn(f64) -> f64) -> Outcome<f64> {
    match (value, value.to_f64()) {
        (_, Ok(x)) if x <= 0.0 => fault(DOMAIN_ERROR),
        (Value::Big(number), Err(_)) if number.is_negative() => fault(DOMAIN_ERROR),
        (Value::Big(number), Err(_)) => {
            let top = (&**number >> (number.bits() - 64))
                .to_u64()
                .expect("64 bits are left");
            Ok(function(libm::scalbn(top as f64, -64)) + function(2.0) * number.bits() as f64)
        }
        (_, x) => x.map(function),
    }
}

fn fold_integers(
    arguments: &[Value],
    start: i64,
    combine: fn(&BigInt, &BigInt) -> BigInt,
) -> Outcome<Value> {
    arguments
        .iter()
        .try_fold(Value::Int(start), |result, value| {
            Value::big(combine(&*result.to_big()?, &*value.to_big()?))
        })
}

/// `n * (n - 1) * ...` with `k` factors, which is `n!` if there is no `k`.
fn perm(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let n = natural(&arguments[0])?;
    let k = natural(arguments.get(1).unwrap_or(&arguments[0]))?;
    if k > n {
        return Ok(Value::Int(0));
    }
    let k = k.to_u64().unwrap_or(u64::MAX);
    // At least half of the factors are n / 2 or more.
    Value::check_bits((k / 2).saturating_mul(n.bits().saturating_sub(2)))?;
    falling_product(&n, 0, k).and_then(Value::big)
}

/// The product of `n - i` for `i` in `from..to`, by halves so that the operands stay balanced.
fn falling_product(n: &BigInt, from: u64, to: u64) -> Outcome<BigInt> {
    let product = match to - from {
        0 => BigInt::from(1),
        1 => n - from,
        count => {
            falling_product(n, from, from + count / 2)? * falling_product(n, from + count / 2, to)?
        }
    };
    Value::check_bits(product.bits())?;
    Ok(product)
}

fn comb(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let (n, k) = (natural(&arguments[0])?, natural(&arguments[1])?);
    if k > n {
        return Ok(Value::Int(0));
    }
    let k = (&n - &k).min(k).to_u64().unwrap_or(u64::MAX);
    // Every factor at least doubles the result.
    Value::check_bits(k)?;
    let mut result = BigInt::from(1);
    for i in 0..k {
        result = result * (&n - i) / (i + 1);
        Value::check_bits(result.bits())?;
    }
    Value::big(result)
}

fn prod(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let multiply = |product, factor| exact::apply(Operator::Multiply, product, factor);
    arguments.iter().try_fold(Value::Int(1), multiply)
}

/// The tolerances follow the two numbers, with void for one that is not given.
fn isclose(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let tolerance = |index: usize, default: f64| match arguments.get(index) {
        None | Some(Value::Void) => Ok(default),
        Some(value) if value.to_f64()? < 0.0 => fault("a tolerance must not be negative"),
        Some(value) => value.to_f64(),
    };
    let (a, b) = (arguments[0].to_f64()?, arguments[1].to_f64()?);
    let allowed = (tolerance(2, 1e-9)? * a.abs().max(b.abs())).max(tolerance(3, 0.0)?);
    Ok(Value::Bool(
        a == b || a.is_finite() && b.is_finite() && (a - b).abs() <= allowed,
    ))
}

fn frexp(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let (fraction, exponent) = libm::frexp(arguments[0].to_f64()?);
    Ok(Value::Pair(Rc::new([
        Value::Float(fraction),
        Value::Int(exponent.into()),
    ])))
}

fn modf(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let (fraction, whole) = libm::modf(arguments[0].to_f64()?);
    Ok(Value::Pair(Rc::new([
        Value::Float(fraction),
        Value::Float(whole),
    ])))
}

fn ldexp(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let exponent = arguments[1]
        .to_i64()?
        .clamp(i16::MIN.into(), i16::MAX.into());
    real(arguments, |x| libm::scalbn(x, exponent as i32))
}

fn ulp(x: f64) -> f64 {
    match x.abs() {
        f64::INFINITY => f64::INFINITY,
        f64::MAX => f64::MAX - f64::MAX.next_down(),
        size => size.next_up() - size,
    }
}

/// The first half of the arguments is one point, and the second half the other.
fn dist(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let coordinates = floats(arguments)?;
    let (p, q) = coordinates.split_at(coordinates.len() / 2);
    Ok(Value::Float(norm(
        &p.iter().zip(q).map(|(p, q)| p - q).collect::<Vec<_>>(),
    )))
}

/// The length of a vector, corrected for the rounding of its squares.
fn norm(vector: &[f64]) -> f64 {
    let rough = vector.iter().fold(0.0, |length: f64, &x| length.hypot(x));
    if !rough.is_normal() {
        return rough;
    }
    let (length, exponent) = libm::frexp(rough);
    let square = |x: f64| [x * x, x.mul_add(x, -(x * x))];
    let squares = vector
        .iter()
        .flat_map(|&x| square(libm::scalbn(x, -exponent)));
    let terms: Vec<f64> = squares.chain(square(length).map(|term| -term)).collect();
    libm::scalbn(length + precise_sum(&terms) / (2.0 * length), exponent)
}

/// The sum, rounded only once.
fn precise_sum(terms: &[f64]) -> f64 {
    /// Every finite float is a whole multiple of 2 to the minus this.
    const SCALE: i32 = 1074 + 53;
    if !terms.iter().all(|term| term.is_finite()) {
        return terms.iter().sum();
    }
    let scaled = |&term: &f64| {
        let (fraction, exponent) = libm::frexp(term);
        BigInt::from(libm::scalbn(fraction, 53) as i64) << (exponent - 53 + SCALE)
    };
    exact::quotient(&terms.iter().map(scaled).sum(), &(BigInt::from(1) << SCALE))
}
