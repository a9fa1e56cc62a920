// Ranges, as iterators and as indices.

#[derive(PartialEq)]
struct Range<T> { start: T, end: T }
struct RangeInclusive<T> { start: T, end: T, exhausted: bool }
struct RangeFrom<T> { start: T }
struct RangeTo<T> { end: T }
struct RangeToInclusive<T> { end: T }
struct RangeFull;

impl<T> Range<T> {
    fn contains(&self, x: &T) -> bool { self.start <= x && x < self.end }
    fn is_empty(&self) -> bool { !(self.start < self.end) }
    fn step_by(self, step: usize) -> Stride<T> { Stride::new(self.start, _successor(self.end, -1), step, self.__more()) }
}

impl<T> Iterator for Range<T> {
    type Item = T;
    fn __more(&self) -> bool { self.start < self.end }
    fn __step(&mut self) -> Step<T> { Step::Yield(mem::replace(&mut self.start, _successor(self.start, 1))) }
    fn __step_back(&mut self) -> Step<T> { self.end = _successor(self.end, -1); Step::Yield(self.end) }
    fn len(&self) -> usize { if self.__more() { (self.end as usize).wrapping_sub(self.start as usize) } else { 0 } }
}

impl<T> RangeInclusive<T> {
    fn start(&self) -> &T { self.start }
    fn end(&self) -> &T { self.end }
    fn contains(&self, x: &T) -> bool { !self.exhausted && self.start <= x && x <= self.end }
    fn is_empty(&self) -> bool { self.exhausted || !(self.start <= self.end) }
    fn step_by(self, step: usize) -> Stride<T> { Stride::new(self.start, self.end, step, self.__more()) }
}

impl<T> Iterator for RangeInclusive<T> {
    type Item = T;
    fn __more(&self) -> bool { !self.exhausted & (self.start <= self.end) }
    fn __step(&mut self) -> Step<T> {
        self.exhausted = self.start == self.end;
        Step::Yield(mem::replace(&mut self.start, _successor(self.start, 1)))
    }
    fn __step_back(&mut self) -> Step<T> {
        self.exhausted = self.start == self.end;
        Step::Yield(mem::replace(&mut self.end, _successor(self.end, -1)))
    }
    fn len(&self) -> usize { if self.__more() { (self.end as usize).wrapping_sub(self.start as usize) + 1 } else { 0 } }
}

impl<T> RangeFrom<T> { fn contains(&self, x: &T) -> bool { self.start <= x } }
impl<T> RangeToInclusive<T> { fn contains(&self, x: &T) -> bool { x <= self.end } }
impl<T> RangeTo<T> { fn contains(&self, x: &T) -> bool { x < self.end } }

impl<T> Iterator for RangeFrom<T> {
    type Item = T;
    fn __step(&mut self) -> Step<T> {
        assert!(self.start != _greatest(self.start), "attempt to add with overflow");
        Step::Yield(mem::replace(&mut self.start, _successor(self.start, 1)))
    }
}

// The parameter tells inference that a range of keys has the keys' type.
trait RangeBounds<T> {
    fn _is_backwards(&self) -> bool { false }
    fn _is_above(&self, key: &T) -> bool { key < self.start }
    fn _is_below(&self, key: &T) -> bool { self.end <= key }
}
impl<T> RangeBounds<T> for Range<T> { fn _is_backwards(&self) -> bool { self.start > self.end } }
impl<T> RangeBounds<T> for RangeInclusive<T> {
    fn _is_backwards(&self) -> bool { self.start > self.end }
    fn _is_below(&self, key: &T) -> bool { self.end < key }
}
impl<T> RangeBounds<T> for RangeFrom<T> { fn _is_below(&self, _: &T) -> bool { false } }
impl<T> RangeBounds<T> for RangeTo<T> { fn _is_above(&self, _: &T) -> bool { false } }
impl<T> RangeBounds<T> for RangeToInclusive<T> {
    fn _is_above(&self, _: &T) -> bool { false }
    fn _is_below(&self, key: &T) -> bool { self.end < key }
}

// A range with a step, which takes one tick for each item that it gives.
struct Stride<T> { at: u64, step: u64, left: u64 }

impl<T> Stride<T> {
    fn new(first: T, last: T, step: usize, any: bool) -> Self {
        assert!(step != 0, "assertion failed: step != 0");
        let left = ((last as u64).wrapping_sub(first as u64) / step as u64).saturating_add(1);
        Stride { at: first as u64, step: step as u64, left: if any { left } else { 0 } }
    }
}

impl<T> Iterator for Stride<T> {
    type Item = T;
    fn __more(&self) -> bool { self.left != 0 }
    fn __step(&mut self) -> Step<T> {
        self.left = self.left.wrapping_sub(1);
        Step::Yield(mem::replace(&mut self.at, self.at.wrapping_add(self.step)) as T)
    }
    fn __step_back(&mut self) -> Step<T> {
        self.left = self.left.wrapping_sub(1);
        Step::Yield(self.at.wrapping_add(self.left.wrapping_mul(self.step)) as T)
    }
    fn len(&self) -> usize { self.left as usize }
}

// The positions that a range picks out of `size` items. A `usize` from 2^63 up is a negative offset.
// The parameter is there so that inference asks for the impl, and so learns that the ends are `usize`.
trait Span<I = usize> {
    fn _ends(&self, size: offset) -> (offset, offset);
    fn _inside(&self, size: offset) -> Option<(offset, offset)> {
        let (start, end) = self._ends(size);
        ((0 <= start) & (start <= end) & (end <= size)).then_some((start, end))
    }
    fn _checked(&self, size: offset) -> (offset, offset) { self._inside(size).expect("range out of bounds") }
}

fn _after(last: usize) -> offset { if last == usize::MAX { -1 } else { last as offset + 1 } }

impl Span for RangeFull { fn _ends(&self, size: offset) -> (offset, offset) { (0, size) } }
impl Span for Range<usize> { fn _ends(&self, _: offset) -> (offset, offset) { (self.start as _, self.end as _) } }
impl Span for RangeFrom<usize> { fn _ends(&self, size: offset) -> (offset, offset) { (self.start as _, size) } }
impl Span for RangeTo<usize> { fn _ends(&self, _: offset) -> (offset, offset) { (0, self.end as _) } }
impl Span for RangeToInclusive<usize> { fn _ends(&self, _: offset) -> (offset, offset) { (0, _after(self.end)) } }
impl Span for RangeInclusive<usize> {
    fn _ends(&self, _: offset) -> (offset, offset) { (self.start as _, _after(self.end)) }
}
