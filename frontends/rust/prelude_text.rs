// Strings are their UTF-8 bytes, so lengths and positions are Rust's own.

fn _text(bytes: Vec<u8>) -> String;

// A text whose items are code points, as Sutra's builtins give it.
fn _encoded(text: String) -> String { (0..text._size()).map(|i| text._at(i) as char).collect() }

impl u8 {
    fn is_ascii(&self) -> bool { (self as char).is_ascii() }
    fn is_ascii_digit(&self) -> bool { (self as char).is_ascii_digit() }
    fn is_ascii_hexdigit(&self) -> bool { (self as char).is_ascii_hexdigit() }
    fn is_ascii_lowercase(&self) -> bool { (self as char).is_ascii_lowercase() }
    fn is_ascii_uppercase(&self) -> bool { (self as char).is_ascii_uppercase() }
    fn is_ascii_alphabetic(&self) -> bool { (self as char).is_ascii_alphabetic() }
    fn is_ascii_alphanumeric(&self) -> bool { (self as char).is_ascii_alphanumeric() }
    fn is_ascii_whitespace(&self) -> bool { (self as char).is_ascii_whitespace() }
    fn is_ascii_punctuation(&self) -> bool { (self as char).is_ascii_punctuation() }
    fn to_ascii_lowercase(&self) -> u8 { (self as char).to_ascii_lowercase() as u8 }
    fn to_ascii_uppercase(&self) -> u8 { (self as char).to_ascii_uppercase() as u8 }
    fn eq_ignore_ascii_case(&self, other: &u8) -> bool { self.to_ascii_lowercase() == other.to_ascii_lowercase() }
    fn make_ascii_lowercase(&mut self) { *self = self.to_ascii_lowercase() }
    fn make_ascii_uppercase(&mut self) { *self = self.to_ascii_uppercase() }
    fn _continues(self) -> bool { self & 0xC0 == 0x80 }
}

impl char {
    const MAX: char = '\u{10FFFF}';
    fn _within(self, low: char, high: char) -> bool { (low <= self) & (self <= high) }
    fn _ascii(self) -> char { assert!(self.is_ascii(), "the class or case of a non-ASCII char is not supported"); self }
    fn is_ascii(&self) -> bool { self < '\u{80}' }
    fn is_ascii_digit(&self) -> bool { self._within('0', '9') }
    fn is_ascii_hexdigit(&self) -> bool { self.is_digit(16) }
    fn is_ascii_lowercase(&self) -> bool { self._within('a', 'z') }
    fn is_ascii_uppercase(&self) -> bool { self._within('A', 'Z') }
    fn is_ascii_alphabetic(&self) -> bool { ((self as offset | 32) as char).is_ascii_lowercase() }
    fn is_ascii_alphanumeric(&self) -> bool { self.is_ascii_alphabetic() | self.is_ascii_digit() }
    fn is_ascii_graphic(&self) -> bool { self._within('!', '~') }
    fn is_ascii_punctuation(&self) -> bool { self.is_ascii_graphic() & !self.is_ascii_alphanumeric() }
    fn is_ascii_whitespace(&self) -> bool { (self == ' ') | (self._within('\t', '\r') & (self != '\x0B')) }
    fn is_whitespace(self) -> bool {
        (self == ' ') | self._within('\t', '\r') | self._within('\u{2000}', '\u{200A}') | self._within('\u{2028}', '\u{2029}')
            | matches!(self, '\u{85}' | '\u{A0}' | '\u{1680}' | '\u{202F}' | '\u{205F}' | '\u{3000}')
    }
    fn is_control(self) -> bool { (self < ' ') | self._within('\x7F', '\u{9F}') }
    fn is_alphabetic(self) -> bool { self._ascii().is_ascii_alphabetic() }
    fn is_alphanumeric(self) -> bool { self._ascii().is_ascii_alphanumeric() }
    fn is_numeric(self) -> bool { self._ascii().is_ascii_digit() }
    fn is_lowercase(self) -> bool { self._ascii().is_ascii_lowercase() }
    fn is_uppercase(self) -> bool { self._ascii().is_ascii_uppercase() }
    fn to_ascii_lowercase(&self) -> char { if self.is_ascii_uppercase() { (self as offset + 32) as char } else { self } }
    fn to_ascii_uppercase(&self) -> char { if self.is_ascii_lowercase() { (self as offset - 32) as char } else { self } }
    fn to_lowercase(self) -> Once<char> { iter::once(self._ascii().to_ascii_lowercase()) }
    fn to_uppercase(self) -> Once<char> { iter::once(self._ascii().to_ascii_uppercase()) }
    fn make_ascii_lowercase(&mut self) { *self = self.to_ascii_lowercase() }
    fn make_ascii_uppercase(&mut self) { *self = self.to_ascii_uppercase() }
    fn eq_ignore_ascii_case(&self, other: &char) -> bool { self.to_ascii_lowercase() == other.to_ascii_lowercase() }
    fn is_digit(self, radix: u32) -> bool { self.to_digit(radix).is_some() }
    fn to_digit(self, radix: u32) -> Option<u32> {
        assert!(2 <= radix && radix <= 36, "to_digit: invalid radix");
        if self.is_ascii_digit() { return Some((self as offset - 48) as u32).filter(|digit| radix >= 10 || digit < radix); }
        let digit = (self as offset | 32) - 87;
        (radix > 10 && (digit >= 10) & (digit < radix as offset)).then_some(digit as u32)
    }
    fn from_digit(digit: u32, radix: u32) -> Option<char> {
        assert!(radix <= 36, "from_digit: radix is too high (maximum 36)");
        (digit < radix).then_some((digit as offset + if digit < 10 { 48 } else { 87 }) as char)
    }
    fn from_u32(code: u32) -> Option<char> { ((code < 0xD800) | (0xE000..0x110000).contains(code)).then_some(code as char) }
    fn _size(self) -> offset { if self < '\u{800}' { if self.is_ascii() { 1 } else { 2 } } else if self < '\u{10000}' { 3 } else { 4 } }
    fn len_utf8(self) -> usize { self._size() as usize }
    fn _utf8(self) -> String {
        let (code, size) = (self as offset, self._size());
        let first = if size == 1 { code } else { code >> (6 * size - 6) | 0xF00 >> size };
        let later = |shift: offset| (code >> shift & 0x3F | 0x80) as u8;
        _text([first as u8]._joined([later(12), later(6), later(0)]._cut(4 - size, 3)))
    }
}

impl From<u8> for char { fn from(byte: u8) -> char { byte as char } }
impl From<char> for String { fn from(c: char) -> String { c._utf8() } }

struct Chars { text: String, at: offset, end: offset }

impl Chars { fn as_str(&self) -> &str { self.text._cut(self.at, self.end) } }

impl Iterator for Chars {
    type Item = char;
    fn __more(&self) -> bool { self.at < self.end }
    fn __step(&mut self) -> Step<char> { let (c, size) = self.text._char_at(self.at); self.at += size; Step::Yield(c) }
    fn __step_back(&mut self) -> Step<char> {
        self.end = self.text._boundary_before(self.end);
        Step::Yield(self.text._char_at(self.end).0)
    }
}

struct CharIndices(Chars);

impl Iterator for CharIndices {
    type Item = (usize, char);
    fn __more(&self) -> bool { self.0.__more() }
    fn __step(&mut self) -> Step<(usize, char)> { let at = self.0.at; self.0.__step().then(|c| Step::Yield((at as usize, c))) }
    fn __step_back(&mut self) -> Step<(usize, char)> { self.0.__step_back().then(|c| Step::Yield((self.0.end as usize, c))) }
}

// `_size_at` is the length of the match that starts at a byte, and `_size_before` of the one that ends there.
trait Pattern {
    fn _accepts(&self, c: char) -> bool;
    fn _size_at(&self, text: &str, at: offset) -> Option<offset> {
        if at >= text._size() || text._at(at)._continues() { return None; }
        let (c, size) = text._char_at(at);
        self._accepts(c).then_some(size)
    }
    fn _size_before(&self, text: &str, end: offset) -> Option<offset> {
        if end > 0 { self._size_at(text, text._boundary_before(end)) } else { None }
    }
}
impl Pattern for fn(char) -> bool { fn _accepts(&self, c: char) -> bool { self(c) } }
impl Pattern for Vec<char> { fn _accepts(&self, c: char) -> bool { self.contains(c) } }
impl Pattern for char {
    fn _size_at(&self, text: &str, at: offset) -> Option<offset> { self._utf8()._size_at(text, at) }
    fn _size_before(&self, text: &str, end: offset) -> Option<offset> { self._utf8()._size_before(text, end) }
}
impl Pattern for str {
    fn _size_at(&self, text: &str, at: offset) -> Option<offset> {
        let is_inside = !self.is_empty() || text.is_char_boundary(at as usize);
        (is_inside & (text._cut(at, at + self._size()) == self)).then_some(self._size())
    }
    fn _size_before(&self, text: &str, end: offset) -> Option<offset> { self._size_at(text, end - self._size()) }
}

// The next part begins at `start`, and the search for its end at `at`. The last one ends at `end`.
struct Split<P> { text: String, pattern: P, start: offset, at: offset, end: offset }

impl<P: Pattern> Iterator for Split<P> {
    type Item = String;
    fn __more(&self) -> bool { self.start <= self.end }
    fn __step(&mut self) -> Step<String> {
        let (start, text) = (self.start, self.text._cut(0, self.end));
        let (gap, after) = text._first(self.pattern, self.at..self.end + 1).unwrap_or((self.end, self.end + 1));
        (self.start, self.at) = (after, cmp::max(after, gap + 1));
        Step::Yield(text._cut(start, gap))
    }
    // Only a pattern of one char can be split from the back.
    fn __step_back(&mut self) -> Step<String> {
        let (end, text) = (self.end, self.text._cut(0, self.end));
        let (gap, after) = text._first(self.pattern, (self.start..end).rev()).unwrap_or((self.start - 1, self.start));
        self.end = gap;
        Step::Yield(text._cut(after, end))
    }
}

struct SplitWhitespace { text: String, at: offset, end: offset, is_ascii: bool }

impl SplitWhitespace {
    fn _is_gap(&self, c: char) -> bool {
        if self.is_ascii | c.is_ascii() { (c == ' ') | c._within('\t', '\r') & !(self.is_ascii & (c == '\x0B')) } else { c.is_whitespace() }
    }
}

// A step passes one word and the gap after it, or a gap alone.
impl Iterator for SplitWhitespace {
    type Item = String;
    fn __more(&self) -> bool { self.at < self.end }
    fn __step(&mut self) -> Step<String> {
        let (start, mut stop, mut goes_on) = (self.at, self.at, true);
        while goes_on & (self.at < self.end) {
            let (c, size) = self.text._char_at(self.at);
            self.at += size;
            if self._is_gap(c) { goes_on = false } else { stop = self.at }
        }
        Step::or_skip((start < stop).then_some(self.text._cut(start, stop)))
    }
    fn __step_back(&mut self) -> Step<String> {
        let (stop, mut start, mut goes_on) = (self.end, self.end, true);
        while goes_on & (self.at < self.end) {
            self.end = self.text._boundary_before(self.end);
            if self._is_gap(self.text._char_at(self.end).0) { goes_on = false } else { start = self.end }
        }
        Step::or_skip((start < stop).then_some(self.text._cut(start, stop)))
    }
}

impl String {
    fn _size(&self) -> offset;
    fn _at(&self, index: offset) -> u8;
    fn _cut(&self, start: offset, end: offset) -> String;
    fn _joined(&self, other: String) -> String;
    fn _spliced(&self, start: offset, end: offset, middle: String) -> String;
    fn _char_at(&self, at: offset) -> (char, offset) {
        let first = self._at(at) as offset;
        if first < 0x80 { return (first as char, 1); }
        let size = (0x4322 >> (first >> 2 & 12)) & 7;
        let later = |i: offset| self._at(at + i) as offset & 0x3F;
        let all = (first & 0x7F >> size) << 18 | later(1) << 12 | later(2) << 6 | later(3);
        ((all >> (24 - 6 * size)) as char, size)
    }
    fn _boundary_before(&self, end: offset) -> offset {
        let continues = |back: offset| self._at(end - back)._continues();
        end - if !continues(1) { 1 } else if !continues(2) { 2 } else if !continues(3) { 3 } else { 4 }
    }
    fn _span<R: Span>(&self, range: R) -> Option<(offset, offset)> {
        range._inside(self._size()).filter(|(a, b)| self.is_char_boundary(a as usize) & self.is_char_boundary(b as usize))
    }
    fn _checked<R: Span>(&self, range: R) -> (offset, offset) {
        self._span(range).expect("byte index is out of bounds or not a char boundary")
    }
    // The start and the end of each match, up to `limit` of them.
    fn _matches<P: Pattern>(&self, pattern: P, limit: usize) -> Vec<(offset, offset)> {
        let (mut found, mut at): (Vec<(offset, offset)>, offset) = (Vec::new(), 0);
        while (at <= self._size()) & (found.len() != limit) {
            match pattern._size_at(self, at) {
                Some(size) => { found.push((at, at + size)); at += cmp::max(size, 1) }
                None => at += 1,
            }
        }
        found
    }
    fn _first<P: Pattern, I: Iterator<Item = offset>>(&self, pattern: P, mut starts: I) -> Option<(offset, offset)> {
        starts.find_map(|at| Some((at, at + pattern._size_at(self, at)?)))
    }
    fn _between(&self, gaps: Vec<(offset, offset)>) -> Vec<String> {
        let ends = [(0 as offset, 0 as offset)]._joined(gaps)._joined([(self._size(), self._size())]);
        (1..ends._size()).map(|i| self._cut(ends._at(i - 1).1, ends._at(i).0)).collect()
    }

    fn new() -> String { "" }
    fn with_capacity(_: usize) -> String { "" }
    fn reserve(&mut self, _: usize) {}
    fn from_utf8(bytes: Vec<u8>) -> Result<String, Utf8Error> {
        let text = _text(bytes);
        let is_valid = bytes.is_ascii() || {
            let chars: Vec<char> = text.chars().collect();
            chars.iter().all(|c| char::from_u32(c as u32).is_some()) && String::from_iter(chars) == text
        };
        if is_valid { Ok(text) } else { Err(Utf8Error) }
    }
    fn from_utf8_lossy(bytes: &[u8]) -> String { String::from_utf8(bytes).expect("replacing invalid UTF-8 is not supported") }
    fn len(&self) -> usize;
    fn is_empty(&self) -> bool { self._size() == 0 }
    fn is_ascii(&self) -> bool { self.as_bytes().is_ascii() }
    fn is_char_boundary(&self, at: usize) -> bool { (at == self.len()) | (at < self.len()) & !self._at(at as offset)._continues() }
    fn as_str(&self) -> &str { self }
    fn into_owned(self) -> String { self }
    fn as_bytes(&self) -> &[u8];
    fn into_bytes(self) -> Vec<u8> { self.as_bytes() }
    fn bytes(&self) -> Iter<u8> { self.as_bytes().iter() }
    fn chars(&self) -> Chars { Chars { text: self, at: 0, end: self._size() } }
    fn char_indices(&self) -> CharIndices { CharIndices(self.chars()) }
    fn parse<F: FromStr>(&self) -> Result<F, F::Err> { F::from_str(self) }
    fn get<R: Span>(&self, range: R) -> Option<&str> { self._span(range).map(|(start, end)| self._cut(start, end)) }
    fn split_at(&self, middle: usize) -> (&str, &str) { (self[..middle], self[middle..]) }

    fn push(&mut self, c: char) { *self = self._joined(c._utf8()) }
    fn push_str(&mut self, text: &str) { *self = self._joined(text) }
    fn write_str(&mut self, text: &str) -> fmt::Result { self.push_str(text); Ok(()) }
    fn write_char(&mut self, c: char) -> fmt::Result { self.write_str(c._utf8()) }
    fn pop(&mut self) -> Option<char> { let mut chars = self.chars(); let last = chars.next_back(); *self = chars.as_str(); last }
    fn clear(&mut self) { *self = "" }
    fn truncate(&mut self, size: usize) { if size < self.len() { *self = self[..size] } }
    fn split_off(&mut self, at: usize) -> String { let (head, tail) = self.split_at(at); *self = head; tail }
    fn replace_range<R: Span>(&mut self, range: R, text: &str) {
        let (start, end) = self._checked(range);
        *self = self._spliced(start, end, text)
    }
    fn drain<R: Span>(&mut self, range: R) -> Chars { let part = self[range]; self.replace_range(range, ""); part.chars() }
    fn insert_str(&mut self, at: usize, text: &str) { self.replace_range(at..at, text) }
    fn insert(&mut self, at: usize, c: char) { self.insert_str(at, c._utf8()) }
    fn remove(&mut self, at: usize) -> char {
        let c = self[at..].chars().next().expect("cannot remove a char from the end of a string");
        self.replace_range(at..at + c.len_utf8(), "");
        c
    }
    fn retain(&mut self, keep: fn(char) -> bool) { *self = self.chars().filter(keep).collect() }
    fn repeat(&self, count: usize) -> String { _text(self.as_bytes().repeat(count)) }

    fn to_ascii_lowercase(&self) -> String { _text(self.as_bytes().to_ascii_lowercase()) }
    fn to_ascii_uppercase(&self) -> String { _text(self.as_bytes().to_ascii_uppercase()) }
    fn to_lowercase(&self) -> String { _text(self.as_bytes().map(|b| (b as char)._ascii().to_ascii_lowercase() as u8)) }
    fn to_uppercase(&self) -> String { _text(self.as_bytes().map(|b| (b as char)._ascii().to_ascii_uppercase() as u8)) }
    fn make_ascii_lowercase(&mut self) { *self = self.to_ascii_lowercase() }
    fn make_ascii_uppercase(&mut self) { *self = self.to_ascii_uppercase() }
    fn eq_ignore_ascii_case(&self, other: &str) -> bool { self.to_ascii_lowercase() == other.to_ascii_lowercase() }

    fn find<P: Pattern>(&self, pattern: P) -> Option<usize> { Some(self._first(pattern, 0..self._size() + 1)?.0 as usize) }
    fn rfind<P: Pattern>(&self, pattern: P) -> Option<usize> {
        Some(self._first(pattern, (0..self._size() + 1).rev())?.0 as usize)
    }
    fn contains<P: Pattern>(&self, pattern: P) -> bool { self.find(pattern).is_some() }
    fn starts_with<P: Pattern>(&self, pattern: P) -> bool { pattern._size_at(self, 0).is_some() }
    fn ends_with<P: Pattern>(&self, pattern: P) -> bool { pattern._size_before(self, self._size()).is_some() }
    fn strip_prefix<P: Pattern>(&self, pattern: P) -> Option<&str> { Some(self._cut(pattern._size_at(self, 0)?, self._size())) }
    fn strip_suffix<P: Pattern>(&self, pattern: P) -> Option<&str> {
        Some(self._cut(0, self._size() - pattern._size_before(self, self._size())?))
    }
    fn trim_start_matches<P: Pattern>(&self, pattern: P) -> &str {
        let mut at: offset = 0;
        while let Some(size @ 1..) = pattern._size_at(self, at) { at += size }
        self._cut(at, self._size())
    }
    fn trim_end_matches<P: Pattern>(&self, pattern: P) -> &str {
        let mut end = self._size();
        while let Some(size @ 1..) = pattern._size_before(self, end) { end -= size }
        self._cut(0, end)
    }
    fn trim_matches<P: Pattern>(&self, pattern: P) -> &str { self.trim_start_matches(pattern).trim_end_matches(pattern) }
    fn trim(&self) -> &str { self.trim_matches(char::is_whitespace) }
    fn trim_start(&self) -> &str { self.trim_start_matches(char::is_whitespace) }
    fn trim_end(&self) -> &str { self.trim_end_matches(char::is_whitespace) }
    fn matches<P: Pattern>(&self, pattern: P) -> Iter<String> {
        self._matches(pattern, usize::MAX).map(|(start, end)| self._cut(start, end)).iter()
    }
    fn match_indices<P: Pattern>(&self, pattern: P) -> Iter<(usize, String)> {
        self._matches(pattern, usize::MAX).map(|(start, end)| (start as usize, self._cut(start, end))).iter()
    }
    fn split<P: Pattern>(&self, pattern: P) -> Split<P> { Split { text: self, pattern, start: 0, at: 0, end: self._size() } }
    fn splitn<P: Pattern>(&self, count: usize, pattern: P) -> Take<Iter<String>> {
        self._between(self._matches(pattern, count.saturating_sub(1))).iter().take(count)
    }
    fn rsplit<P: Pattern>(&self, pattern: P) -> Iter<String> {
        let (mut parts, mut rest) = (Vec::new(), self);
        while let Some((before, after)) = rest.rsplit_once(pattern) {
            assert!(before.len() < rest.len(), "'rsplit' on an empty pattern is not supported");
            parts.push(after);
            rest = before;
        }
        parts._joined([rest]).iter()
    }
    fn split_terminator<P: Pattern>(&self, pattern: P) -> Iter<String> {
        let parts = self._between(self._matches(pattern, usize::MAX)).iter();
        Iter { end: parts.end - parts.items._at(parts.end - 1).is_empty() as offset, ..parts }
    }
    fn split_once<P: Pattern>(&self, pattern: P) -> Option<(&str, &str)> {
        self._first(pattern, 0..self._size() + 1).map(|(start, end)| (self._cut(0, start), self._cut(end, self._size())))
    }
    fn rsplit_once<P: Pattern>(&self, pattern: P) -> Option<(&str, &str)> {
        let (start, end) = self._first(pattern, (0..self._size() + 1).rev())?;
        Some((self._cut(0, start), self._cut(end, self._size())))
    }
    fn split_whitespace(&self) -> SplitWhitespace { SplitWhitespace { text: self, at: 0, end: self._size(), is_ascii: false } }
    fn split_ascii_whitespace(&self) -> SplitWhitespace { SplitWhitespace { is_ascii: true, ..self.split_whitespace() } }
    fn lines(&self) -> Lines { self.replace("\r\n", "\n").split_terminator('\n') }
    fn replace<P: Pattern>(&self, pattern: P, new: &str) -> String { self.replacen(pattern, new, usize::MAX) }
    fn replacen<P: Pattern>(&self, pattern: P, new: &str, count: usize) -> String {
        self._between(self._matches(pattern, count)).join(new)
    }
}

type Lines = Iter<String>;
#[derive(PartialEq)]
struct Utf8Error;

impl Vec<u8> {
    fn is_ascii(&self) -> bool { self.iter().all(u8::is_ascii) }
    fn to_ascii_lowercase(&self) -> Vec<u8> { self.map(u8::to_ascii_lowercase) }
    fn to_ascii_uppercase(&self) -> Vec<u8> { self.map(u8::to_ascii_uppercase) }
}

impl Default for String { fn default() -> String { "" } }
impl Add<&str> for String { type Output = String; fn add(self, other: &str) -> String { self._joined(other) } }
impl AddAssign<&str> for String { fn add_assign(&mut self, other: &str) { self.push_str(other) } }
impl<R: Span> Index<R> for String {
    type Output = str;
    fn index(&self, range: R) -> &str { let (start, end) = self._checked(range); self._cut(start, end) }
}
impl<T> Extend<T> for String {
    fn extend<I: IntoIterator<Item = T>>(&mut self, parts: I) { for part in parts { self.push_str(String::from(part)) } }
}
impl<T> FromIterator<T> for String {
    fn from_iter<I: IntoIterator<Item = T>>(parts: I) -> String { let mut text = ""; text.extend(parts); text }
}
impl FromStr for String { type Err = (); fn from_str(text: &str) -> Result<String, ()> { Ok(text) } }

#[derive(PartialEq, Debug)]
struct ParseBoolError;
impl FromStr for bool {
    type Err = ParseBoolError;
    fn from_str(text: &str) -> Result<bool, ParseBoolError> {
        if text == "true" || text == "false" { Ok(text == "true") } else { Err(ParseBoolError) }
    }
}
