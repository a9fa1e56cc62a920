// The standard library, as far as it is supported. The files named `prelude_*.rs` are one module.
//
// This is Rust as the frontend reads it, which rustc would not accept: `&T` is `T`, a closure's type is `fn(..)`,
// and an inherent impl may be for any type with a bound. A function without a body is a primitive, found by its name.
// Names that start with `_` are not Rust's.

// The solver decides these itself. A type is `Structural` if all its comparisons are derived.
trait Int {}
trait Float {}
trait Num {}
trait Structural {}

fn _panic(message: &str) -> !;
fn _tag<T>(value: T) -> offset;
fn _three_way<T>(a: T, b: T) -> offset;
fn _zero<T>() -> T;
fn drop<T>(_value: T) {}

use Option::{None, Some};
use Result::{Err, Ok};

trait Drop { fn drop(&mut self); }
trait Deref { type Target; fn deref(&self) -> &Self::Target; }
trait Error {}

trait Clone {
    fn clone(&self) -> Self;
    fn clone_from(&mut self, source: &Self) { *self = source.clone() }
}
impl<T> Clone for T { fn clone(&self) -> T; }

trait ToOwned { fn to_owned(&self) -> Self { Clone::clone(self) } }
impl<T> ToOwned for T {}

trait AsRef<U> { fn as_ref(&self) -> &U; }
impl<T> AsRef<T> for T { fn as_ref(&self) -> &T { self } }
impl AsRef<[u8]> for str { fn as_ref(&self) -> &[u8] { self.as_bytes() } }

trait Default { fn default() -> Self; }
impl<T: Num> Default for T { fn default() -> T { _zero() } }
impl Default for bool { fn default() -> bool { false } }
impl Default for char { fn default() -> char { '\0' } }

trait From<T> { fn from(value: T) -> Self; }
impl<T> From<T> for T { fn from(value: T) -> T { value } }
trait Into<U> { fn into(self) -> U; }
impl<T, U: From<T>> Into<U> for T { fn into(self) -> U { <U as From<T>>::from(self) } }
trait TryFrom<T> { type Error; fn try_from(value: T) -> Result<Self, Self::Error>; }
trait TryInto<U> { type Error; fn try_into(self) -> Result<U, Self::Error>; }
impl<T, U: TryFrom<T>> TryInto<U> for T {
    type Error = U::Error;
    fn try_into(self) -> Result<U, U::Error> { U::try_from(self) }
}

// `Box<dyn Error>` keeps only the message.
struct AnyError { message: String }
impl<E> From<E> for AnyError { fn from(error: E) -> AnyError { AnyError { message: _display(error) } } }
impl Display for AnyError { fn fmt(&self, f: &mut Formatter) -> fmt::Result { f.write_str(self.message) } }

mod mem {
    fn size_of<T>() -> usize { T::_BYTES }
    fn replace<T>(place: &mut T, value: T) -> T { let old = *place; *place = value; old }
    fn swap<T>(a: &mut T, b: &mut T) { *b = replace(a, *b) }
    fn take<T: Default>(place: &mut T) -> T { replace(place, T::default()) }
}

mod cmp {
    fn max<T: Ord>(a: T, b: T) -> T { a.max(b) }
    fn min<T: Ord>(a: T, b: T) -> T { a.min(b) }
}

#[derive(PartialEq, PartialOrd, Ord, Debug)]
enum Ordering { Less = -1, Equal, Greater }

impl Ordering {
    fn reverse(self) -> Ordering { Ordering::Equal.cmp(self) }
    fn then(self, other: Ordering) -> Ordering { if self.is_eq() { other } else { self } }
    fn then_with(self, other: fn() -> Ordering) -> Ordering { if self.is_eq() { other() } else { self } }
    fn is_eq(self) -> bool { _tag(self) == 0 }
    fn is_ne(self) -> bool { _tag(self) != 0 }
    fn is_lt(self) -> bool { _tag(self) < 0 }
    fn is_le(self) -> bool { _tag(self) <= 0 }
    fn is_gt(self) -> bool { _tag(self) > 0 }
    fn is_ge(self) -> bool { _tag(self) >= 0 }
}

trait PartialEq {
    fn eq(&self, other: &Self) -> bool;
    fn ne(&self, other: &Self) -> bool { !self.eq(other) }
}

trait PartialOrd {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering>;
    fn lt(&self, other: &Self) -> bool { self.partial_cmp(other).is_some_and(Ordering::is_lt) }
    fn le(&self, other: &Self) -> bool { self.partial_cmp(other).is_some_and(Ordering::is_le) }
    fn gt(&self, other: &Self) -> bool { self.partial_cmp(other).is_some_and(Ordering::is_gt) }
    fn ge(&self, other: &Self) -> bool { self.partial_cmp(other).is_some_and(Ordering::is_ge) }
}

trait Ord: PartialOrd {
    fn cmp(&self, other: &Self) -> Ordering;
    fn max(self, other: Self) -> Self { if other < self { self } else { other } }
    fn min(self, other: Self) -> Self { if other < self { other } else { self } }
    fn clamp(self, low: Self, high: Self) -> Self {
        assert!(low <= high, "assertion failed: min <= max");
        if self < low { low } else if self > high { high } else { self }
    }
}

impl<T: Structural> PartialEq for T {
    fn eq(&self, other: &T) -> bool;
    fn ne(&self, other: &T) -> bool;
}

impl<T: Structural> PartialOrd for T {
    fn partial_cmp(&self, other: &T) -> Option<Ordering> {
        let order = _three_way(self, other);
        if order > 1 { None } else { Some(Ord::cmp(order, 0)) }
    }
    fn lt(&self, other: &T) -> bool;
    fn le(&self, other: &T) -> bool;
    fn gt(&self, other: &T) -> bool;
    fn ge(&self, other: &T) -> bool;
}

impl<T: Structural> Ord for T { fn cmp(&self, other: &T) -> Ordering; }

#[derive(PartialEq, Debug, Default)]
struct Reverse<T>(T);
impl<T: Ord> Ord for Reverse<T> { fn cmp(&self, other: &Self) -> Ordering { other.0.cmp(self.0) } }
impl<T: PartialOrd> PartialOrd for Reverse<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> { other.0.partial_cmp(self.0) }
    fn lt(&self, other: &Self) -> bool { other.0 < self.0 }
    fn le(&self, other: &Self) -> bool { other.0 <= self.0 }
}

impl bool {
    fn then<T>(self, make: fn() -> T) -> Option<T> { if self { Some(make()) } else { None } }
    fn then_some<T>(self, value: T) -> Option<T> { if self { Some(value) } else { None } }
}

#[derive(PartialEq, PartialOrd, Ord, Debug, Default)]
enum Option<T> { #[default] None, Some(T) }

impl<T> Option<&mut T> {
    fn copied(self) -> Option<T> { self.map(|x| *x) }
    fn cloned(self) -> Option<T> { self.map(|x| x.clone()) }
}

impl<T> Option<T> {
    fn is_some(&self) -> bool { matches!(self, Some(_)) }
    fn is_none(&self) -> bool { matches!(self, None) }
    fn is_some_and(self, f: fn(T) -> bool) -> bool { self.map_or(false, f) }
    fn is_none_or(self, f: fn(T) -> bool) -> bool { self.map_or(true, f) }
    fn expect(self, message: &str) -> T { match self { None => _panic(message), Some(x) => x } }
    fn unwrap(self) -> T { self.expect("called `Option::unwrap()` on a `None` value") }
    fn unwrap_or(self, other: T) -> T { match self { Some(x) => x, None => other } }
    fn unwrap_or_else(self, f: fn() -> T) -> T { match self { Some(x) => x, None => f() } }
    fn unwrap_or_default(self) -> T { self.unwrap_or_else(Default::default) }
    fn map<U>(self, f: fn(T) -> U) -> Option<U> { match self { Some(x) => Some(f(x)), None => None } }
    fn map_or<U>(self, other: U, f: fn(T) -> U) -> U { match self { Some(x) => f(x), None => other } }
    fn map_or_else<U>(self, other: fn() -> U, f: fn(T) -> U) -> U { match self { Some(x) => f(x), None => other() } }
    fn and<U>(self, other: Option<U>) -> Option<U> { if self.is_some() { other } else { None } }
    fn and_then<U>(self, f: fn(T) -> Option<U>) -> Option<U> { self.map_or(None, f) }
    fn filter(self, keep: fn(&T) -> bool) -> Self { self.and_then(|x| keep(x).then_some(x)) }
    fn or(self, other: Self) -> Self { if self.is_some() { self } else { other } }
    fn or_else(self, f: fn() -> Self) -> Self { if self.is_some() { self } else { f() } }
    fn xor(self, other: Self) -> Self { if self.is_none() { other } else if other.is_none() { self } else { None } }
    fn zip<U>(self, other: Option<U>) -> Option<(T, U)> { Some((self?, other?)) }
    fn ok_or<E>(self, error: E) -> Result<T, E> { match self { Some(x) => Ok(x), None => Err(error) } }
    fn ok_or_else<E>(self, f: fn() -> E) -> Result<T, E> { match self { Some(x) => Ok(x), None => Err(f()) } }
    fn take(&mut self) -> Self { mem::replace(self, None) }
    fn replace(&mut self, value: T) -> Self { mem::replace(self, Some(value)) }
    fn insert(&mut self, value: T) -> &mut T { *self = Some(value); self.as_mut().unwrap() }
    fn get_or_insert(&mut self, value: T) -> &mut T { self.insert(self.unwrap_or(value)) }
    fn get_or_insert_with(&mut self, f: fn() -> T) -> &mut T { self.insert(self.unwrap_or_else(f)) }
    fn as_mut(&mut self) -> Option<&mut T> { match self { Some(x) => Some(x), None => None } }
    fn as_ref(&self) -> Self { self }
    fn as_deref(&self) -> Self { self }
    fn copied(self) -> Self { self }
    fn cloned(self) -> Self { self.clone() }
    fn iter(&self) -> Once<T> { Once(self) }
}

impl<T> Option<Option<T>> { fn flatten(self) -> Option<T> { self? } }
impl<T, E> Option<Result<T, E>> {
    fn transpose(self) -> Result<Option<T>, E> { self.map_or(Ok(None), |result| result.map(Some)) }
}
impl<T> From<T> for Option<T> { fn from(value: T) -> Self { Some(value) } }

#[derive(PartialEq, PartialOrd, Ord, Debug)]
enum Result<T, E> { Ok(T), Err(E) }

impl<T, E> Result<T, E> {
    fn is_ok(&self) -> bool { matches!(self, Ok(_)) }
    fn is_err(&self) -> bool { matches!(self, Err(_)) }
    fn is_ok_and(self, f: fn(T) -> bool) -> bool { self.map_or(false, f) }
    fn ok(self) -> Option<T> { match self { Ok(x) => Some(x), Err(_) => None } }
    fn err(self) -> Option<E> { match self { Ok(_) => None, Err(e) => Some(e) } }
    fn expect(self, message: &str) -> T { match self { Err(_) => _panic(message), Ok(x) => x } }
    fn expect_err(self, message: &str) -> E { self.err().expect(message) }
    fn unwrap(self) -> T { self.expect("called `Result::unwrap()` on an `Err` value") }
    fn unwrap_err(self) -> E { self.expect_err("called `Result::unwrap_err()` on an `Ok` value") }
    fn unwrap_or(self, other: T) -> T { self.ok().unwrap_or(other) }
    fn unwrap_or_else(self, f: fn(E) -> T) -> T { self.map_or_else(f, |x| x) }
    fn unwrap_or_default(self) -> T { self.ok().unwrap_or_default() }
    fn map<U>(self, f: fn(T) -> U) -> Result<U, E> { match self { Ok(x) => Ok(f(x)), Err(e) => Err(e) } }
    fn map_err<F>(self, f: fn(E) -> F) -> Result<T, F> { match self { Ok(x) => Ok(x), Err(e) => Err(f(e)) } }
    fn map_or<U>(self, other: U, f: fn(T) -> U) -> U { self.ok().map_or(other, f) }
    fn map_or_else<U>(self, other: fn(E) -> U, f: fn(T) -> U) -> U { match self { Ok(x) => f(x), Err(e) => other(e) } }
    fn and<U>(self, other: Result<U, E>) -> Result<U, E> { self.and_then(|_| other) }
    fn and_then<U>(self, f: fn(T) -> Result<U, E>) -> Result<U, E> { self.map_or_else(Err, f) }
    fn or<F>(self, other: Result<T, F>) -> Result<T, F> { self.or_else(|_| other) }
    fn or_else<F>(self, f: fn(E) -> Result<T, F>) -> Result<T, F> { self.map_or_else(f, Ok) }
    fn as_ref(&self) -> Self { self }
    fn as_deref(&self) -> Self { self }
    fn copied(self) -> Self { self }
}

trait Index<I> { type Output; fn index(&self, index: I) -> &Self::Output; }
trait IndexMut<I>: Index<I> { fn index_mut(&mut self, index: I) -> &mut <Self as Index<I>>::Output; }
trait Neg { type Output; fn neg(self) -> Self::Output; }
trait Not { type Output; fn not(self) -> Self::Output; }
impl<T: Num> Neg for T { type Output = T; fn neg(self) -> T { -self } }
impl<T: Int> Not for T { type Output = T; fn not(self) -> T { !self } }
impl Not for bool { type Output = bool; fn not(self) -> bool { !self } }

trait Add<R = Self> { type Output; fn add(self, other: R) -> Self::Output; }
trait AddAssign<R = Self> { fn add_assign(&mut self, other: R); }
impl<T: Num> Add<T> for T { type Output = T; fn add(self, other: T) -> T { self + other } }
impl<T: Num> AddAssign<T> for T { fn add_assign(&mut self, other: T) { *self += other } }
trait Sub<R = Self> { type Output; fn sub(self, other: R) -> Self::Output; }
trait SubAssign<R = Self> { fn sub_assign(&mut self, other: R); }
impl<T: Num> Sub<T> for T { type Output = T; fn sub(self, other: T) -> T { self - other } }
impl<T: Num> SubAssign<T> for T { fn sub_assign(&mut self, other: T) { *self -= other } }
trait Mul<R = Self> { type Output; fn mul(self, other: R) -> Self::Output; }
trait MulAssign<R = Self> { fn mul_assign(&mut self, other: R); }
impl<T: Num> Mul<T> for T { type Output = T; fn mul(self, other: T) -> T { self * other } }
impl<T: Num> MulAssign<T> for T { fn mul_assign(&mut self, other: T) { *self *= other } }
trait Div<R = Self> { type Output; fn div(self, other: R) -> Self::Output; }
trait DivAssign<R = Self> { fn div_assign(&mut self, other: R); }
impl<T: Num> Div<T> for T { type Output = T; fn div(self, other: T) -> T { self / other } }
impl<T: Num> DivAssign<T> for T { fn div_assign(&mut self, other: T) { *self /= other } }
trait Rem<R = Self> { type Output; fn rem(self, other: R) -> Self::Output; }
trait RemAssign<R = Self> { fn rem_assign(&mut self, other: R); }
impl<T: Num> Rem<T> for T { type Output = T; fn rem(self, other: T) -> T { self % other } }
impl<T: Num> RemAssign<T> for T { fn rem_assign(&mut self, other: T) { *self %= other } }
trait BitAnd<R = Self> { type Output; fn bitand(self, other: R) -> Self::Output; }
trait BitAndAssign<R = Self> { fn bitand_assign(&mut self, other: R); }
impl<T: Int> BitAnd<T> for T { type Output = T; fn bitand(self, other: T) -> T { self & other } }
impl<T: Int> BitAndAssign<T> for T { fn bitand_assign(&mut self, other: T) { *self &= other } }
trait BitOr<R = Self> { type Output; fn bitor(self, other: R) -> Self::Output; }
trait BitOrAssign<R = Self> { fn bitor_assign(&mut self, other: R); }
impl<T: Int> BitOr<T> for T { type Output = T; fn bitor(self, other: T) -> T { self | other } }
impl<T: Int> BitOrAssign<T> for T { fn bitor_assign(&mut self, other: T) { *self |= other } }
trait BitXor<R = Self> { type Output; fn bitxor(self, other: R) -> Self::Output; }
trait BitXorAssign<R = Self> { fn bitxor_assign(&mut self, other: R); }
impl<T: Int> BitXor<T> for T { type Output = T; fn bitxor(self, other: T) -> T { self ^ other } }
impl<T: Int> BitXorAssign<T> for T { fn bitxor_assign(&mut self, other: T) { *self ^= other } }
trait Shl<R = Self> { type Output; fn shl(self, other: R) -> Self::Output; }
trait ShlAssign<R = Self> { fn shl_assign(&mut self, other: R); }
impl<T: Int, R> Shl<R> for T { type Output = T; fn shl(self, other: R) -> T { self << other } }
impl<T: Int, R> ShlAssign<R> for T { fn shl_assign(&mut self, other: R) { *self <<= other } }
trait Shr<R = Self> { type Output; fn shr(self, other: R) -> Self::Output; }
trait ShrAssign<R = Self> { fn shr_assign(&mut self, other: R); }
impl<T: Int, R> Shr<R> for T { type Output = T; fn shr(self, other: R) -> T { self >> other } }
impl<T: Int, R> ShrAssign<R> for T { fn shr_assign(&mut self, other: R) { *self >>= other } }
