// Integers and floats.

fn _least<T>(like: T) -> T;
fn _greatest<T>(like: T) -> T;
fn _width<T>(like: T) -> u32;
fn _is_outside<A, B>(value: A, like: B) -> bool;
fn _successor<T>(value: T, by: offset) -> T;
fn _unless<T>((value, overflowed): (T, bool)) -> Option<T> { (!overflowed).then_some(value) }

impl<T: Num> T { const _BYTES: usize = _width(0 as T) as usize / 8; }

impl<T: Int> T {
    const MIN: T = _least(0);
    const MAX: T = _greatest(0);
    const BITS: u32 = _width(0 as T);
    fn min_value() -> T { T::MIN }
    fn max_value() -> T { T::MAX }

    fn _checked_add(self, other: T) -> (T, bool);
    fn _checked_sub(self, other: T) -> (T, bool);
    fn _checked_mul(self, other: T) -> (T, bool);
    fn _checked_pow(self, exponent: u32) -> (T, bool);
    fn _cannot_divide(self, other: T) -> bool { (other == 0) | ((T::MIN < 0) & (self == T::MIN) & (other == !0)) }
    fn checked_add(self, other: T) -> Option<T> { _unless(self._checked_add(other)) }
    fn checked_sub(self, other: T) -> Option<T> { _unless(self._checked_sub(other)) }
    fn checked_mul(self, other: T) -> Option<T> { _unless(self._checked_mul(other)) }
    fn checked_pow(self, exponent: u32) -> Option<T> { _unless(self._checked_pow(exponent)) }
    fn checked_div(self, other: T) -> Option<T> { (!self._cannot_divide(other)).then(|| self / other) }
    fn checked_rem(self, other: T) -> Option<T> { (!self._cannot_divide(other)).then(|| self % other) }
    fn checked_neg(self) -> Option<T> { (0 as T).checked_sub(self) }
    fn checked_abs(self) -> Option<T> { if self < 0 { self.checked_neg() } else { Some(self) } }
    fn checked_shl(self, count: u32) -> Option<T> { (count < T::BITS).then(|| self << count) }
    fn checked_shr(self, count: u32) -> Option<T> { (count < T::BITS).then(|| self >> count) }
    fn checked_add_signed<S: Int>(self, other: S) -> Option<T> {
        let sum = self.wrapping_add(other as T);
        ((sum < self) == (other < 0)).then_some(sum)
    }

    fn wrapping_add(self, other: T) -> T;
    fn wrapping_sub(self, other: T) -> T;
    fn wrapping_mul(self, other: T) -> T;
    fn wrapping_pow(self, exponent: u32) -> T;
    fn wrapping_neg(self) -> T { (0 as T).wrapping_sub(self) }
    fn wrapping_abs(self) -> T { if self < 0 { self.wrapping_neg() } else { self } }
    fn wrapping_div(self, other: T) -> T { if other != 0 && self._cannot_divide(other) { self } else { self / other } }
    fn wrapping_rem(self, other: T) -> T { if other != 0 && self._cannot_divide(other) { 0 } else { self % other } }
    fn wrapping_shl(self, count: u32) -> T { self << (count & (T::BITS - 1)) }
    fn wrapping_shr(self, count: u32) -> T { self >> (count & (T::BITS - 1)) }
    fn saturating_add(self, other: T) -> T;
    fn saturating_sub(self, other: T) -> T;
    fn saturating_mul(self, other: T) -> T;
    fn saturating_pow(self, exponent: u32) -> T;
    fn overflowing_add(self, other: T) -> (T, bool);
    fn overflowing_sub(self, other: T) -> (T, bool);
    fn overflowing_mul(self, other: T) -> (T, bool);
    fn overflowing_pow(self, exponent: u32) -> (T, bool);

    fn pow(self, exponent: u32) -> T;
    fn abs(self) -> T;
    fn signum(self) -> T { (self > 0) as T - (self < 0) as T }
    fn is_positive(self) -> bool { self > 0 }
    fn is_negative(self) -> bool { self < 0 }
    fn is_multiple_of(self, other: T) -> bool { if other == 0 { self == 0 } else { self % other == 0 } }
    fn rem_euclid(self, other: T) -> T {
        let rest = self % other;
        if rest < 0 { rest.wrapping_add(other.wrapping_abs()) } else { rest }
    }
    fn div_euclid(self, other: T) -> T {
        let quotient = self / other;
        if self % other < 0 { quotient - other.signum() } else { quotient }
    }
    fn div_ceil(self, other: T) -> T { self / other + (self % other > 0) as T }
    fn next_multiple_of(self, other: T) -> T { self.div_ceil(other) * other }
    fn midpoint(self, other: T) -> T {
        let below = ((self ^ other) >> 1) + (self & other);
        below + ((below < 0) as T & (self ^ other))
    }
    fn isqrt(self) -> T {
        assert!(self >= 0, "argument of integer square root cannot be negative");
        let guess = (self as f64).sqrt() as T;
        if guess.checked_mul(guess).is_none_or(|square| square > self) { guess - 1 } else { guess }
    }
    fn ilog(mut self, base: T) -> u32 {
        assert!(self > 0 && base > 1, "argument of integer logarithm must be positive");
        let mut count = 0;
        while self >= base { self /= base; count += 1; }
        count
    }
    fn ilog2(self) -> u32 {
        assert!(self > 0, "argument of integer logarithm must be positive");
        T::BITS - 1 - self.leading_zeros()
    }
    fn ilog10(self) -> u32 {
        assert!(self > 0, "argument of integer logarithm must be positive");
        self._digits().len() as u32 - 1
    }
    fn checked_ilog10(self) -> Option<u32> { (self > 0).then(|| self.ilog10()) }
    fn checked_ilog2(self) -> Option<u32> { (self > 0).then(|| self.ilog2()) }

    fn _shift_in_zeros(self, count: u32) -> T;
    fn count_ones(self) -> u32;
    fn count_zeros(self) -> u32 { (!self).count_ones() }
    fn trailing_zeros(self) -> u32 { (!self & self.wrapping_sub(1)).count_ones() }
    fn trailing_ones(self) -> u32 { (!self).trailing_zeros() }
    fn leading_ones(self) -> u32 { (!self).leading_zeros() }
    fn leading_zeros(self) -> u32 {
        let smear = |x: i64, count: u32| x | (x >> count);
        (smear(smear(smear(smear(smear(smear(self as i64, 1), 2), 4), 8), 16), 32) as T).count_zeros()
    }
    fn is_power_of_two(self) -> bool { (self != 0) & (self & self.wrapping_sub(1) == 0) }
    fn next_power_of_two(self) -> T { if self <= 1 { 1 } else { (T::MAX >> (self - 1).leading_zeros()) + 1 } }
    fn rotate_left(self, count: u32) -> T {
        self.wrapping_shl(count) | self._shift_in_zeros(count.wrapping_neg() & (T::BITS - 1))
    }
    fn rotate_right(self, count: u32) -> T { self.rotate_left(count.wrapping_neg()) }
    fn reverse_bits(self) -> T { (0..T::BITS).fold(0, |result, i| (result << 1) | ((self >> i) & 1)) }
    fn to_le_bytes(self) -> Vec<u8> { (0..T::BITS / 8).map(|i| (self >> (8 * i)) as u8).collect() }
    fn to_be_bytes(self) -> Vec<u8> { self.to_le_bytes()._reversed() }
    fn from_be_bytes(bytes: Vec<u8>) -> T { bytes.iter().fold(0u64, |x, byte| x << 8 | byte as u64) as T }
    fn from_le_bytes(bytes: Vec<u8>) -> T { T::from_be_bytes(bytes._reversed()) }
    fn swap_bytes(self) -> T { T::from_be_bytes(self.to_le_bytes()) }

    fn _digits(self) -> String;
    fn from_str_radix(text: &str, radix: u32) -> Result<T, ParseIntError> {
        let fail = |kind| Err(ParseIntError { kind });
        if text.is_empty() { return fail(IntErrorKind::Empty); }
        let (bytes, signed) = (text.as_bytes(), text.len() > 1);
        let negative = signed & (T::MIN < 0) & (bytes._at(0) == b'-');
        let mut value: T = 0;
        for byte in bytes.iter().skip((negative | signed & (bytes._at(0) == b'+')) as usize) {
            let Some(digit) = (byte as char).to_digit(radix) else { return fail(IntErrorKind::InvalidDigit) };
            let (scaled, too_large) = value._checked_mul(radix as T);
            let (next, too_far) = scaled._checked_add(if negative { (digit as T).wrapping_neg() } else { digit as T });
            if too_large | too_far {
                return fail(if negative { IntErrorKind::NegOverflow } else { IntErrorKind::PosOverflow });
            }
            value = next;
        }
        Ok(value)
    }
}

trait Magnitude {
    type Unsigned;
    fn abs_diff(self, other: Self) -> Self::Unsigned {
        (if self < other { other.wrapping_sub(self) } else { self.wrapping_sub(other) }) as Self::Unsigned
    }
    fn unsigned_abs(self) -> Self::Unsigned { self.abs_diff(0) }
}
impl Magnitude for i8 { type Unsigned = u8; }
impl Magnitude for u8 { type Unsigned = u8; }
impl Magnitude for i16 { type Unsigned = u16; }
impl Magnitude for u16 { type Unsigned = u16; }
impl Magnitude for i32 { type Unsigned = u32; }
impl Magnitude for u32 { type Unsigned = u32; }
impl Magnitude for i64 { type Unsigned = u64; }
impl Magnitude for u64 { type Unsigned = u64; }
impl Magnitude for isize { type Unsigned = usize; }
impl Magnitude for usize { type Unsigned = usize; }

#[derive(PartialEq, Debug)]
struct TryFromIntError(());
impl Display for TryFromIntError {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result { f.write_str("out of range integral type conversion attempted") }
}
impl<A: Int, B: Int> TryFrom<A> for B {
    type Error = TryFromIntError;
    fn try_from(value: A) -> Result<B, TryFromIntError> {
        if _is_outside(value, 0 as B) { Err(TryFromIntError(())) } else { Ok(value as B) }
    }
}

#[derive(PartialEq, Debug)]
enum IntErrorKind { Empty, InvalidDigit, PosOverflow, NegOverflow }
#[derive(PartialEq, Debug)]
struct ParseIntError { kind: IntErrorKind }
impl ParseIntError { fn kind(&self) -> IntErrorKind { self.kind } }
impl Display for ParseIntError {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(match self.kind {
            IntErrorKind::Empty => "cannot parse integer from empty string",
            IntErrorKind::InvalidDigit => "invalid digit found in string",
            IntErrorKind::PosOverflow => "number too large to fit in target type",
            IntErrorKind::NegOverflow => "number too small to fit in target type",
        })
    }
}

#[derive(PartialEq, Debug)]
enum FloatErrorKind { Empty, Invalid }
#[derive(PartialEq, Debug)]
struct ParseFloatError { kind: FloatErrorKind }
impl Display for ParseFloatError {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let is_empty = self.kind == FloatErrorKind::Empty;
        f.write_str(if is_empty { "cannot parse float from empty string" } else { "invalid float literal" })
    }
}

trait FromStr { type Err; fn from_str(text: &str) -> Result<Self, Self::Err>; }
impl<T: Int> FromStr for T {
    type Err = ParseIntError;
    fn from_str(text: &str) -> Result<T, ParseIntError> { T::from_str_radix(text, 10) }
}
impl<T: Float> FromStr for T {
    type Err = ParseFloatError;
    // One division of two exact floats is correctly rounded.
    fn from_str(text: &str) -> Result<T, ParseFloatError> {
        let fail = |kind| Err(ParseFloatError { kind });
        if text.is_empty() { return fail(FloatErrorKind::Empty); }
        let rest = text.strip_prefix('-').or(text.strip_prefix('+')).unwrap_or(text);
        let word = rest.to_ascii_lowercase();
        let sign: T = if text.starts_with('-') { -1.0 } else { 1.0 };
        if word == "inf" || word == "infinity" { return Ok(sign * T::INFINITY); }
        if word == "nan" { return Ok(T::NAN); }
        let (mut digits, mut scale, mut point, mut any): (T, T, bool, bool) = (0.0, 1.0, false, false);
        for byte in word.bytes() {
            if byte.is_ascii_digit() {
                (digits, any) = (digits * 10.0 + (byte - b'0') as T, true);
                if point { scale *= 10.0; }
            } else if byte == b'.' && !point {
                point = true;
            } else {
                assert!(byte != b'e' || !any, "parsing a float with an exponent is not supported");
                return fail(FloatErrorKind::Invalid);
            }
        }
        assert!(digits.max(scale) < 2.0 / T::EPSILON, "parsing a float with so many digits is not supported");
        if any { Ok(sign * digits / scale) } else { fail(FloatErrorKind::Invalid) }
    }
}

impl f64 {
    const MAX: f64 = 1.7976931348623157e308;
    const MIN_POSITIVE: f64 = 2.2250738585072014e-308;
    const EPSILON: f64 = 2.220446049250313e-16;
}

impl f32 {
    const MAX: f32 = 3.4028234663852886e38;
    const MIN_POSITIVE: f32 = 1.1754943508222875e-38;
    const EPSILON: f32 = 1.1920928955078125e-7;
}

impl<T: Float> T {
    const MIN: T = -T::MAX;
    const INFINITY: T = 1e999;
    const NEG_INFINITY: T = -1e999;
    const NAN: T = T::INFINITY - T::INFINITY;
    const PI: T = 3.141592653589793;
    const TAU: T = 6.283185307179586;
    const E: T = 2.718281828459045;
    const SQRT_2: T = 1.4142135623730951;
    const LN_2: T = 0.6931471805599453;
    const LN_10: T = 2.302585092994046;
    const FRAC_PI_2: T = 1.5707963267948966;
    const FRAC_PI_3: T = 1.0471975511965979;
    const FRAC_PI_4: T = 0.7853981633974483;
    const FRAC_1_SQRT_2: T = 0.7071067811865476;

    fn abs(self) -> T;
    fn floor(self) -> T;
    fn ceil(self) -> T;
    fn trunc(self) -> T;
    fn round_ties_even(self) -> T;
    fn sqrt(self) -> T;
    fn exp(self) -> T;
    fn ln(self) -> T;
    fn log2(self) -> T;
    fn log10(self) -> T;
    fn sin(self) -> T;
    fn cos(self) -> T;
    fn tan(self) -> T;
    fn asin(self) -> T;
    fn acos(self) -> T;
    fn atan(self) -> T;
    fn sinh(self) -> T;
    fn cosh(self) -> T;
    fn tanh(self) -> T;
    fn atan2(self, x: T) -> T;
    fn powf(self, exponent: T) -> T;
    fn powi(self, exponent: i32) -> T;
    fn round(self) -> T { if self.fract().abs() >= 0.5 { self.trunc() + self.signum() } else { self.trunc() } }
    fn fract(self) -> T { self - self.trunc() }
    fn recip(self) -> T { 1.0 / self }
    fn exp2(self) -> T { (2.0 as T).powf(self) }
    fn log(self, base: T) -> T { self.ln() / base.ln() }
    fn sin_cos(self) -> (T, T) { (self.sin(), self.cos()) }
    fn cbrt(self) -> T {
        let (x, guess) = (self as f64, (self.abs() as f64).powf(1.0 / 3.0).copysign(self as f64));
        if x == 0.0 || !x.is_finite() { self } else { (guess - (guess - x / (guess * guess)) / 3.0) as T }
    }
    fn hypot(self, other: T) -> T {
        let (x, y) = (self as f64, other as f64);
        let size = x.abs().max(y.abs());
        // A power of two scales exactly, and keeps the squares in range.
        let scale = if size > 1e150 { 2f64.powi(-600) } else if size < 1e-150 { 2f64.powi(600) } else { 1.0 };
        if size.is_infinite() { size as T } else { (((x * scale).powi(2) + (y * scale).powi(2)).sqrt() / scale) as T }
    }
    // The product is exact: in a double for `f32`, and by Dekker's split for `f64`.
    fn mul_add(self, factor: T, addend: T) -> T {
        let (a, b, c) = (self as f64, factor as f64, addend as f64);
        let (product, high) = (a * b, |x: f64| x * 134217729.0 - (x * 134217729.0 - x));
        let sum = product + c;
        if _width(self) == 32 { return sum as T; }
        let (p, q) = (high(a), high(b));
        let lost = p * q - product + p * (b - q) + (a - p) * q + (a - p) * (b - q);
        let rest = lost + ((product - (sum - (sum - product))) + (c - (sum - product)));
        (if rest.is_finite() & (rest != 0.0) { sum + rest } else { sum }) as T
    }
    fn to_radians(self) -> T { self * (T::PI / 180.0) }
    fn to_degrees(self) -> T { self * 57.29577951308232 }
    fn is_nan(self) -> bool { self != self }
    fn is_infinite(self) -> bool { self.abs() == T::INFINITY }
    fn is_finite(self) -> bool { self.abs() < T::INFINITY }
    fn _is_negative(self) -> bool { (self < 0.0) | (1.0 / self < 0.0) }
    fn is_sign_negative(self) -> bool {
        assert!(!self.is_nan(), "the sign of a NaN is not supported");
        self._is_negative()
    }
    fn is_sign_positive(self) -> bool { !self.is_sign_negative() }
    fn copysign(self, sign: T) -> T { if sign._is_negative() { -self.abs() } else { self.abs() } }
    fn signum(self) -> T { if self.is_nan() { self } else { (1.0 as T).copysign(self) } }
    fn max(self, other: T) -> T { if (self < other) | self.is_nan() { other } else { self } }
    fn min(self, other: T) -> T { if (other < self) | self.is_nan() { other } else { self } }
    fn rem_euclid(self, other: T) -> T { let rest = self % other; if rest < 0.0 { rest + other.abs() } else { rest } }
    fn total_cmp(&self, other: &T) -> Ordering {
        other.is_sign_negative().cmp(self.is_sign_negative()).then(Ord::cmp(self, other))
    }
}
