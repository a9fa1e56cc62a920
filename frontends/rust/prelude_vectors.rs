// `Vec`, which is also slices and arrays.

fn _empty<T>() -> Vec<T>;
fn _unshared<T>(value: T) -> T;
fn _repeat<T>(item: T, count: usize) -> Vec<T>;

// The first position at which `is_before` stops holding.
fn _bisect(size: offset, is_before: fn(offset) -> bool) -> offset {
    let (mut low, mut high): (offset, offset) = (0, size);
    while low < high {
        let middle = (low + high) >> 1;
        if is_before(middle) { low = middle + 1 } else { high = middle }
    }
    low
}

impl<T> Vec<T> {
    fn _size(&self) -> offset;
    fn _at(&self, index: offset) -> T;
    fn _at_mut(&mut self, index: offset) -> &mut T;
    fn _cut(&self, start: offset, end: offset) -> Vec<T>;
    fn _cut_mut(&mut self, start: offset, end: offset) -> &mut Vec<T>;
    fn _joined(&self, other: Vec<T>) -> Vec<T>;
    fn _reversed(&self) -> Vec<T>;
    fn _filled(&self, item: T) -> Vec<T>;
    fn _spliced(&self, start: offset, end: offset, middle: Vec<T>) -> Vec<T>;
    fn _swap_removed(&self, index: offset) -> Vec<T>;
    fn _has(&self, index: usize) -> bool { (index as offset >= 0) & ((index as offset) < self._size()) }
    fn _limited(&self, count: usize) -> offset { cmp::min(count, self.len()) as offset }

    fn new() -> Vec<T> { _empty() }
    fn with_capacity(_: usize) -> Vec<T> { _empty() }
    fn reserve(&mut self, _: usize) {}
    fn shrink_to_fit(&mut self) {}
    fn len(&self) -> usize;
    fn is_empty(&self) -> bool { self._size() == 0 }
    fn to_vec(&self) -> Vec<T> { self.clone() }
    fn into_vec(self) -> Vec<T> { self }
    fn into_boxed_slice(self) -> Vec<T> { self }
    fn as_slice(&self) -> &[T] { self }
    fn as_mut_slice(&mut self) -> &mut [T] { self }
    fn _unrolled<U>(self, f: fn(T) -> U, otherwise: fn() -> Vec<U>) -> Vec<U>;
    fn map<U>(self, f: fn(T) -> U) -> Vec<U> { self._unrolled(f, || self.iter().map(f).collect()) }

    fn get<I: SliceIndex<T>>(&self, index: I) -> Option<I::Output> { index._get(self) }
    fn get_mut(&mut self, index: usize) -> Option<&mut T> { self._has(index).then(|| self._at_mut(index as offset)) }
    fn first(&self) -> Option<&T> { self.get(0) }
    fn last(&self) -> Option<&T> { (!self.is_empty()).then(|| self._at(self._size() - 1)) }
    fn first_mut(&mut self) -> Option<&mut T> { self.get_mut(0) }
    fn last_mut(&mut self) -> Option<&mut T> { self.get_mut(self.len().wrapping_sub(1)) }
    fn split_first(&self) -> Option<(&T, &[T])> { Some((self.first()?, self._cut(1, self._size()))) }
    fn split_last(&self) -> Option<(&T, &[T])> { Some((self.last()?, self._cut(0, self._size() - 1))) }
    fn split_at(&self, middle: usize) -> (&[T], &[T]) { (self[..middle], self[middle..]) }
    fn split_at_mut(&mut self, middle: usize) -> (&mut [T], &mut [T]) { (&mut self[..middle], &mut self[middle..]) }

    fn push(&mut self, item: T) { *self = self._joined([item]) }
    fn pop(&mut self) -> Option<T> { let last = self.last(); *self = self._cut(0, self._size() - 1); last }
    fn _pop_front(&mut self) -> Option<T> { let first = self.first(); *self = self._cut(1, self._size()); first }
    fn insert(&mut self, index: usize, item: T) {
        assert!(index <= self.len(), "insertion index should be <= len");
        *self = self._spliced(index as offset, index as offset, [item])
    }
    fn remove(&mut self, index: usize) -> T {
        assert!(self._has(index), "removal index should be < len");
        let item = self._at(index as offset);
        *self = self._spliced(index as offset, index as offset + 1, []);
        item
    }
    fn swap_remove(&mut self, index: usize) -> T { self.swap(index, self.len().wrapping_sub(1)); self.pop().unwrap() }
    fn clear(&mut self) { *self = _empty() }
    fn truncate(&mut self, count: usize) { *self = self._cut(0, self._limited(count)) }
    fn resize(&mut self, count: usize, item: T) {
        self.truncate(count);
        *self = self._joined(_repeat(item, count - self.len()))
    }
    fn resize_with(&mut self, count: usize, make: fn() -> T) {
        self.truncate(count);
        self.extend((self.len()..count).map(|_| make()))
    }
    fn append(&mut self, other: &mut Vec<T>) { *self = self._joined(mem::take(other)) }
    fn extend_from_slice(&mut self, other: &[T]) { *self = self._joined(_unshared(other)) }
    fn split_off(&mut self, at: usize) -> Vec<T> { let (head, tail) = self.split_at(at); *self = head; tail }
    fn drain<R: Span>(&mut self, range: R) -> Iter<T> { self.splice(range, []) }
    fn splice<R: Span, I: IntoIterator<Item = T>>(&mut self, range: R, items: I) -> Iter<T> {
        let (start, end) = range._checked(self._size());
        mem::replace(self, self._spliced(start, end, Vec::from_iter(items)))._cut(start, end).iter()
    }
    fn retain(&mut self, keep: fn(&T) -> bool) { *self = self.iter().filter(keep).collect() }
    fn retain_mut(&mut self, keep: fn(&mut T) -> bool) {
        *self = self.iter().filter_map(|mut x| keep(&mut x).then_some(x)).collect()
    }
    fn dedup(&mut self) { self.dedup_by_key(|x| *x) }
    fn dedup_by_key<K>(&mut self, key: fn(&mut T) -> K) {
        let mut kept: Vec<T> = Vec::new();
        for mut x in self.iter() {
            if !kept.last_mut().is_some_and(|last| key(&mut x) == key(last)) { kept.push(x) }
        }
        *self = kept
    }

    fn swap(&mut self, a: usize, b: usize) {
        let (x, y) = (self[a], self[b]);
        *self._at_mut(a as offset) = y;
        *self._at_mut(b as offset) = x;
    }
    fn reverse(&mut self) { *self = self._reversed() }
    fn fill(&mut self, item: T) { *self = self._filled(item) }
    fn rotate_left(&mut self, count: usize) { *self = self[count..]._spliced(self._size(), self._size(), self[..count]) }
    fn rotate_right(&mut self, count: usize) { self.rotate_left(self.len() - count) }
    fn copy_from_slice(&mut self, source: &[T]) {
        assert!(self.len() == source.len(), "source slice length does not match destination slice length");
        *self = source
    }
    fn copy_within<R: Span>(&mut self, source: R, to: usize) {
        let part = self[source];
        self[to..to + part.len()].copy_from_slice(part)
    }
    fn clone_from_slice(&mut self, source: &[T]) { self.copy_from_slice(source.clone()) }
    fn repeat(&self, count: usize) -> Vec<T> { (0..count).fold(Vec::new(), |all, _| all._joined(_unshared(self))) }

    fn contains(&self, item: &T) -> bool { self.iter().any(|x| x == item) }
    fn strip_prefix(&self, part: &[T]) -> Option<&[T]> { self.starts_with(part).then(|| self[part.len()..]) }
    fn starts_with(&self, part: &[T]) -> bool { self._cut(0, part._size()) == part }
    fn ends_with(&self, part: &[T]) -> bool { self._cut(self._size() - part._size(), self._size()) == part }
    fn is_sorted(&self) -> bool { self.iter().is_sorted() }
    fn partition_point(&self, test: fn(&T) -> bool) -> usize { _bisect(self._size(), |i| test(self._at(i))) as usize }
    fn binary_search(&self, item: &T) -> Result<usize, usize> { self.binary_search_by(|x| Ord::cmp(x, item)) }
    fn binary_search_by_key<K>(&self, wanted: &K, key: fn(&T) -> K) -> Result<usize, usize> {
        self.binary_search_by(|x| Ord::cmp(key(x), wanted))
    }
    // Of equal items it finds the last, as rustc's does.
    fn binary_search_by(&self, order: fn(&T) -> Ordering) -> Result<usize, usize> {
        let after = self.partition_point(|x| order(x).is_le());
        if after > 0 && order(self[after - 1]).is_eq() { Ok(after - 1) } else { Err(after) }
    }

    fn _sorted(&self, in_order: fn(&T, &T) -> bool) -> Vec<T>;
    fn _sort(&mut self, is_less: fn(&T, &T) -> bool) { *self = self._sorted(|a, b| !is_less(b, a)) }
    fn sort(&mut self) { self._sort(|a, b| a < b) }
    fn sort_by(&mut self, order: fn(&T, &T) -> Ordering) { self._sort(|a, b| order(a, b).is_lt()) }
    fn sort_by_key<K>(&mut self, key: fn(&T) -> K) { self._sort(|a, b| key(a) < key(b)) }
    fn sort_by_cached_key<K>(&mut self, key: fn(&T) -> K) { self.sort_by_key(key) }
    fn sort_unstable(&mut self) { self.sort() }
    fn sort_unstable_by(&mut self, order: fn(&T, &T) -> Ordering) { self.sort_by(order) }
    fn sort_unstable_by_key<K>(&mut self, key: fn(&T) -> K) { self.sort_by_key(key) }

    fn iter(&self) -> Iter<T> { Iter { items: self, at: 0, end: self._size() } }
    fn iter_mut(&mut self) -> Map<Range<offset>, fn(offset) -> &mut T> { Map(0..self._size(), |i| self._at_mut(i)) }
    fn _pieces(&self, size: usize, step: usize, count: usize) -> Map<Range<offset>, fn(offset) -> Vec<T>> {
        Map(0..count as offset, |i| self._cut(i * step as offset, i * step as offset + self._limited(size)))
    }
    fn windows(&self, size: usize) -> Map<Range<offset>, fn(offset) -> Vec<T>> {
        assert!(size != 0, "window size must be non-zero");
        self._pieces(size, 1, (self.len() + 1).saturating_sub(size))
    }
    fn chunks(&self, size: usize) -> Map<Range<offset>, fn(offset) -> Vec<T>> {
        assert!(size != 0, "chunk size must be non-zero");
        self._pieces(size, size, self.len().div_ceil(size))
    }
    fn chunks_exact(&self, size: usize) -> Map<Range<offset>, fn(offset) -> Vec<T>> {
        self._pieces(size, size, self.len() / size)
    }
    fn rchunks(&self, size: usize) -> Map<Range<usize>, fn(usize) -> Vec<T>> {
        Map(0..self.len().div_ceil(size), |i| self[(self.len() - i * size).saturating_sub(size)..self.len() - i * size])
    }
    fn chunk_by(&self, belong: fn(&T, &T) -> bool) -> Iter<Vec<T>> {
        let (mut parts, mut start): (Vec<Vec<T>>, offset) = (Vec::new(), 0);
        for i in 1..self._size() + 1 {
            if i == self._size() || !belong(self._at(i - 1), self._at(i)) { parts.push(self._cut(start, i)); start = i; }
        }
        parts.iter()
    }
    fn chunks_mut(&mut self, size: usize) -> Map<Range<usize>, fn(usize) -> &mut [T]> {
        Map(0..self.len().div_ceil(size), |i| &mut self[i * size..cmp::min(i * size + size, self.len())])
    }
    fn split(&self, is_gap: fn(&T) -> bool) -> Iter<Vec<T>> {
        let (mut parts, mut start): (Vec<Vec<T>>, offset) = (Vec::new(), 0);
        for i in 0..self._size() { if is_gap(self._at(i)) { parts.push(self._cut(start, i)); start = i + 1; } }
        parts._joined([self._cut(start, self._size())]).iter()
    }
    fn concat(&self) -> T { self.iter().fold(_zero(), |all: T, part| all._joined(_unshared(part))) }
}

impl Vec<String> {
    fn join(&self, gap: &str) -> String { self.iter().reduce(|all, part| all + gap + part).unwrap_or("") }
}

impl<T> Vec<Vec<T>> {
    fn join(&self, gap: &T) -> Vec<T> { _unshared(self.iter().reduce(|all, part| all._joined([gap])._joined(part)).unwrap_or([])) }
}

mod array {
    fn from_fn<T, const N: usize>(f: fn(usize) -> T) -> [T; N] { (0..N).map(f).collect::<Vec<T>>() }
}

trait SliceIndex<T> { type Output; fn _get(self, items: Vec<T>) -> Option<Self::Output>; }
impl<T> SliceIndex<T> for usize {
    type Output = T;
    fn _get(self, items: Vec<T>) -> Option<T> { items._has(self).then(|| items._at(self as offset)) }
}
impl<T, R: Span> SliceIndex<T> for R {
    type Output = Vec<T>;
    fn _get(self, items: Vec<T>) -> Option<Vec<T>> { self._inside(items._size()).map(|(a, b)| items._cut(a, b)) }
}

impl<T, R: Span> Index<R> for Vec<T> {
    type Output = Vec<T>;
    fn index(&self, range: R) -> &[T] { let (start, end) = range._checked(self._size()); self._cut(start, end) }
}
impl<T, R: Span> IndexMut<R> for Vec<T> {
    fn index_mut(&mut self, range: R) -> &mut [T] { let (start, end) = range._checked(self._size()); self._cut_mut(start, end) }
}

impl<T> Default for Vec<T> { fn default() -> Vec<T> { _empty() } }
impl<T: Default, const N: usize> Default for [T; N] { fn default() -> [T; N] { [T::default(); N] } }
impl From<String> for Vec<u8> { fn from(text: String) -> Vec<u8> { text.as_bytes() } }
impl<T, const N: usize> TryFrom<Vec<T>> for [T; N] {
    type Error = Vec<T>;
    fn try_from(items: Vec<T>) -> Result<Self, Vec<T>> { if items.len() == N { Ok(items) } else { Err(items) } }
}

impl<T> PartialEq for Vec<T> {
    fn eq(&self, other: &Self) -> bool { self.len() == other.len() && self.iter().zip(other).all(|(a, b)| a == b) }
}
impl<T> PartialOrd for Vec<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let mut orders = self.iter().zip(other).map(|(a, b)| PartialOrd::partial_cmp(a, b));
        orders.find(|order| order != Some(Ordering::Equal)).unwrap_or(Some(self.len().cmp(other.len())))
    }
}
impl<T> Ord for Vec<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        let mut orders = self.iter().zip(other).map(|(a, b)| Ord::cmp(a, b));
        orders.find(Ordering::is_ne).unwrap_or(self.len().cmp(other.len()))
    }
}

impl<T> FromIterator<T> for Vec<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Vec<T> { items.into_iter()._into_vec() }
}
impl<T> Extend<T> for Vec<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) { *self = self._joined(Vec::from_iter(items)) }
}
impl<T> IntoIterator for Vec<T> { type Item = T; type IntoIter = Iter<T>; fn into_iter(self) -> Iter<T> { self.iter() } }
impl<T> IntoIterator for &mut Vec<T> {
    type Item = &mut T;
    type IntoIter = Map<Range<offset>, fn(offset) -> &mut T>;
    fn into_iter(self) -> Self::IntoIter { self.iter_mut() }
}

struct Iter<T> { items: Vec<T>, at: offset, end: offset }
type IntoIter<T> = Iter<T>;
type Bytes = Iter<u8>;

impl<T> Iter<T> {
    fn as_slice(&self) -> &[T] { self.items._cut(self.at, self.end) }
    fn skip(self, count: usize) -> Self { Iter { at: self.at + cmp::min(count, self.len()) as offset, ..self } }
    fn cloned(self) -> Self { self.clone() }
}

impl<T> Iterator for Iter<T> {
    type Item = T;
    fn __more(&self) -> bool { self.at < self.end }
    fn __step(&mut self) -> Step<T> { Step::Yield(self.items._at(mem::replace(&mut self.at, self.at + 1))) }
    fn __step_back(&mut self) -> Step<T> { self.end -= 1; Step::Yield(self.items._at(self.end)) }
    fn _into_vec(self) -> Vec<T> { self.as_slice() }
    fn len(&self) -> usize { (self.end - self.at) as usize }
    fn count(self) -> usize { self.len() }
    fn last(mut self) -> Option<T> { self.next_back() }
    fn nth(&mut self, index: usize) -> Option<T> { *self = Iter::skip(*self, index); self.next() }
}
