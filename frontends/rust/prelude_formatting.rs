// What `format!` calls. A `Formatter` is the string that is being written.

type Formatter = String;

mod fmt {
    #[derive(PartialEq, Debug)]
    struct Error;
    type Result = super::Result<(), Error>;
}

trait Display { fn fmt(&self, f: &mut Formatter) -> fmt::Result; }
trait Debug { fn fmt(&self, f: &mut Formatter) -> fmt::Result; }
trait ToString { fn to_string(&self) -> String; }
impl<T> ToString for T { fn to_string(&self) -> String { _display(self) } }

fn _display<T>(value: T) -> String {
    let mut text = "";
    Display::fmt(value, &mut text).expect("a Display implementation returned an error unexpectedly");
    text
}

fn _debug<T>(value: T) -> String {
    let mut text = "";
    Debug::fmt(value, &mut text).expect("a formatting trait implementation returned an error");
    text
}

fn _in_base<T: Int>(mut value: T, digits: &str, prefix: &str) -> String {
    let (mut text, bits) = ("", digits.len().trailing_zeros());
    loop {
        text = _text([digits._at(value as offset & (digits._size() - 1))]) + text;
        value = value._shift_in_zeros(bits);
        if value == 0 { return prefix + text; }
    }
}

fn _with_sign(text: String) -> String { if text.starts_with("-") || text == "NaN" { text } else { "+" + text } }

fn _pad(text: String, width: usize, is_number: bool, fill: &str, align: &str, zeros: bool, prefix: usize) -> String {
    let room = width.saturating_sub(if is_number { text.len() } else { text.chars().count() });
    if zeros && is_number {
        let (sign, digits) = text.split_at(prefix + (text.starts_with("-") | text.starts_with("+")) as usize);
        return sign + "0".repeat(room) + digits;
    }
    let before = if align == "^" { room / 2 } else if align == ">" || (align == "" && is_number) { room } else { 0 };
    fill.repeat(before) + text + fill.repeat(room - before)
}

fn _fixed<T>(value: T, places: usize) -> String;

fn _signed<T: Float>(value: T, digits: fn() -> String) -> String {
    if value.is_nan() { return "NaN"; }
    (if value._is_negative() { "-" } else { "" }) + (if value.is_infinite() { "inf" } else { digits() })
}

fn _shortest<T>(value: T) -> String;

// The fewest decimal places that read back as the value. For an `f32`, a double holds the digits exactly.
fn _decimal<T: Float>(value: T) -> String {
    if _width(value) == 64 { return _shortest(value); }
    let (size, mut scale, mut places): (f64, f64, offset) = (value.abs() as f64, 1.0, 0);
    while ((size * scale).round() / scale) as T != value.abs() && places < 23 { scale *= 10.0; places += 1; }
    let fits = (size * scale < 1e15) & (places < 23) & (value.abs() < 2.0 / T::EPSILON);
    assert!(fits, "writing out a float of so many digits is not supported; give a precision, as in {:.6}");
    let digits = ((size * scale).round() as i64)._digits();
    let padded = "00000000000000000000000"._cut(0, places + 1 - digits._size()) + digits;
    let point = padded._size() - places;
    if places == 0 { digits } else { padded._cut(0, point) + "." + padded._cut(point, padded._size()) }
}

trait Precision { fn _with_precision(&self, places: usize) -> String; }
impl<T: Float> Precision for T { fn _with_precision(&self, places: usize) -> String { _signed(self, || _fixed(self, places)) } }
impl Precision for str { fn _with_precision(&self, places: usize) -> String { self.chars().take(places).collect() } }

fn _escaped(c: char, quote: char) -> String {
    match c {
        '\n' => "\\n",
        '\t' => "\\t",
        '\r' => "\\r",
        '\0' => "\\0",
        _ => {
            assert!(c._within(' ', '~'), "the debug format of a non-ASCII or control char is not supported");
            (if c == quote || c == '\\' { "\\" } else { "" }) + _text([c as u8])
        }
    }
}

impl<T: Int> Display for T { fn fmt(&self, f: &mut Formatter) -> fmt::Result { f.write_str(self._digits()) } }
impl<T: Float> Display for T { fn fmt(&self, f: &mut Formatter) -> fmt::Result { f.write_str(_signed(self, || _decimal(self))) } }
impl Display for str { fn fmt(&self, f: &mut Formatter) -> fmt::Result { f.write_str(self) } }
impl Display for char { fn fmt(&self, f: &mut Formatter) -> fmt::Result { f.write_char(self) } }
impl Display for bool { fn fmt(&self, f: &mut Formatter) -> fmt::Result { f.write_str(if self { "true" } else { "false" }) } }
impl Display for Once<char> { fn fmt(&self, f: &mut Formatter) -> fmt::Result { f.write_str(self.0.map_or("", char::_utf8)) } }

impl<T: Int> Debug for T { fn fmt(&self, f: &mut Formatter) -> fmt::Result { Display::fmt(self, f) } }
impl Debug for bool { fn fmt(&self, f: &mut Formatter) -> fmt::Result { Display::fmt(self, f) } }
impl Debug for char { fn fmt(&self, f: &mut Formatter) -> fmt::Result { write!(f, "'{}'", _escaped(self, '\'')) } }
impl<T: Float> Debug for T {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        assert!(self == 0.0 || !(self.abs() < 1e-4), "the debug format of a float below 1e-4 is not supported");
        write!(f, "{}{}", self, if self.fract() == 0.0 { ".0" } else { "" })
    }
}
impl Debug for str {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "\"{}\"", self.bytes().map(|byte| _escaped(byte as char, '"')).collect::<String>())
    }
}
impl<T> Debug for Vec<T> { fn fmt(&self, f: &mut Formatter) -> fmt::Result { write!(f, "[{}]", self.map(_debug).join(", ")) } }
impl<T, O> Debug for Set<T, O> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result { write!(f, "{{{}}}", Vec::from_iter(self.iter().map(_debug)).join(", ")) }
}
impl<K, V, O> Debug for Table<K, V, O> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{{{}}}", Vec::from_iter(self.iter().map(|(key, value)| format!("{key:?}: {value:?}"))).join(", "))
    }
}
