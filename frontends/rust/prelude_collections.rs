// Maps and sets are sorted lists, searched by bisection. Rust leaves the order of a `HashMap` open; here it is sorted.

trait KeyOrder { fn order<K>(a: &K, b: &K) -> offset; }
struct Hashed;
struct Sorted;
impl KeyOrder for Hashed { fn order<K>(a: &K, b: &K) -> offset { _three_way(a, b) } }
impl KeyOrder for Sorted { fn order<K>(a: &K, b: &K) -> offset { _tag(Ord::cmp(a, b)) } }

type HashMap<K, V> = Table<K, V, Hashed>;
type BTreeMap<K, V> = Table<K, V, Sorted>;
type HashSet<T> = Set<T, Hashed>;
type BTreeSet<T> = Set<T, Sorted>;

// Where a key is or belongs, and whether it is there.
fn _locate<O: KeyOrder, K>(keys: &[K], key: &K) -> (offset, bool) {
    let at = _bisect(keys._size(), |i| O::order(keys._at(i), key) < 0);
    (at, at < keys._size() && O::order(keys._at(at), key) == 0)
}

#[derive(PartialEq, Default)]
struct Table<K, V, O> { keys: Vec<K>, values: Vec<V> }

impl<K, V, O> Table<K, V, O> {
    fn _find(&self, key: &K) -> Option<offset> { let (at, found) = _locate::<O, K>(self.keys, key); found.then_some(at) }
    fn new() -> Self { Table { keys: Vec::new(), values: Vec::new() } }
    fn with_capacity(_: usize) -> Self { Self::new() }
    fn len(&self) -> usize { self.keys.len() }
    fn is_empty(&self) -> bool { self.keys.is_empty() }
    fn clear(&mut self) { *self = Self::new() }
    fn contains_key(&self, key: &K) -> bool { self._find(key).is_some() }
    fn get(&self, key: &K) -> Option<&V> { self._find(key).map(|at| self.values._at(at)) }
    fn get_mut(&mut self, key: &K) -> Option<&mut V> { self._find(key).map(|at| self.values._at_mut(at)) }
    fn entry(&mut self, key: K) -> Entry<K, V> {
        let (at, found) = _locate::<O, K>(self.keys, key);
        let slot = Slot { keys: &mut self.keys, values: &mut self.values, key, at };
        if found { Entry::Occupied(slot) } else { Entry::Vacant(VacantEntry(slot)) }
    }
    fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.entry(key) {
            Entry::Occupied(mut slot) => Some(slot.insert(value)),
            Entry::Vacant(slot) => { slot.insert(value); None }
        }
    }
    fn remove(&mut self, key: &K) -> Option<V> {
        let at = self._find(key)? as usize;
        self.keys.remove(at);
        Some(self.values.remove(at))
    }
    fn retain(&mut self, keep: fn(&K, &mut V) -> bool) {
        (self.keys, self.values) = self.iter().filter_map(|(k, mut v)| keep(k, &mut v).then_some((k, v))).unzip();
    }
    fn keys(&self) -> Iter<K> { self.keys.iter() }
    fn values(&self) -> Iter<V> { self.values.iter() }
    fn into_keys(self) -> Iter<K> { self.keys() }
    fn into_values(self) -> Iter<V> { self.values() }
    fn values_mut(&mut self) -> Map<Range<offset>, fn(offset) -> &mut V> { self.values.iter_mut() }
    fn iter(&self) -> Zip<Iter<K>, Iter<V>> { self.keys().zip(self.values()) }
    fn iter_mut(&mut self) -> Zip<Iter<K>, Map<Range<offset>, fn(offset) -> &mut V>> { self.keys().zip(self.values_mut()) }
    fn range<R: RangeBounds<K>>(&self, keys: R) -> Sieve<Zip<Iter<K>, Iter<V>>, (K, V), (K, V)> {
        assert!(self.is_empty() || !keys._is_backwards(), "range start is greater than range end");
        self.iter().filter(|(key, _)| keys.contains(key))
    }
    fn first_key_value(&self) -> Option<(&K, &V)> { self.keys.first().zip(self.values.first()) }
    fn last_key_value(&self) -> Option<(&K, &V)> { self.keys.last().zip(self.values.last()) }
    fn get_key_value(&self, key: &K) -> Option<(&K, &V)> { self._find(key).map(|at| (self.keys._at(at), self.values._at(at))) }
    fn drain(&mut self) -> Zip<Iter<K>, Iter<V>> { mem::take(self).iter() }
    fn pop_first(&mut self) -> Option<(K, V)> { self.keys._pop_front().zip(self.values._pop_front()) }
    fn pop_last(&mut self) -> Option<(K, V)> { self.keys.pop().zip(self.values.pop()) }
}

impl<K, V, O> Index<K> for Table<K, V, O> {
    type Output = V;
    fn index(&self, key: K) -> &V { self.get(key).expect("no entry found for key") }
}
impl<K, V, O> Extend<(K, V)> for Table<K, V, O> {
    fn extend<I: IntoIterator>(&mut self, pairs: I) { for (key, value) in pairs { self.insert(key, value); } }
}
impl<K, V, O> FromIterator<(K, V)> for Table<K, V, O> {
    fn from_iter<I: IntoIterator>(pairs: I) -> Self { let mut table = Self::new(); table.extend(pairs); table }
}
impl<K, V, O> From<Vec<(K, V)>> for Table<K, V, O> { fn from(pairs: Vec<(K, V)>) -> Self { Self::from_iter(pairs) } }
impl<K, V, O> IntoIterator for Table<K, V, O> {
    type Item = (K, V);
    type IntoIter = Zip<Iter<K>, Iter<V>>;
    fn into_iter(self) -> Self::IntoIter { self.iter() }
}
impl<K, V, O> IntoIterator for &mut Table<K, V, O> {
    type Item = (K, &mut V);
    type IntoIter = Zip<Iter<K>, Map<Range<offset>, fn(offset) -> &mut V>>;
    fn into_iter(self) -> Self::IntoIter { self.iter_mut() }
}

struct Slot<K, V> { keys: &mut Vec<K>, values: &mut Vec<V>, key: K, at: offset }
struct VacantEntry<K, V>(Slot<K, V>);
enum Entry<K, V> { Occupied(Slot<K, V>), Vacant(VacantEntry<K, V>) }

impl<K, V> Slot<K, V> {
    fn get(&self) -> &V { self.values._at(self.at) }
    fn get_mut(&self) -> &mut V { self.values._at_mut(self.at) }
    fn into_mut(self) -> &mut V { self.get_mut() }
    fn insert(&self, value: V) -> V { mem::replace(self.get_mut(), value) }
}

impl<K, V> VacantEntry<K, V> {
    fn insert(self, value: V) -> &mut V {
        let Slot { keys, values, key, at } = self.0;
        *keys = keys._spliced(at, at, [key]);
        *values = values._spliced(at, at, [value]);
        values._at_mut(at)
    }
}

impl<K, V> Entry<K, V> {
    fn or_insert_with(self, make: fn() -> V) -> &mut V {
        match self { Entry::Occupied(slot) => slot.into_mut(), Entry::Vacant(slot) => slot.insert(make()) }
    }
    fn or_insert(self, value: V) -> &mut V { self.or_insert_with(|| value) }
    fn or_default(self) -> &mut V { self.or_insert_with(Default::default) }
    fn and_modify(self, change: fn(&mut V)) -> Self { if let Entry::Occupied(slot) = self { change(slot.get_mut()) } self }
}

#[derive(PartialEq, PartialOrd, Ord, Default)]
struct Set<T, O> { items: Vec<T> }

impl<T, O> Set<T, O> {
    fn new() -> Self { Set { items: Vec::new() } }
    fn with_capacity(_: usize) -> Self { Self::new() }
    fn len(&self) -> usize { self.items.len() }
    fn is_empty(&self) -> bool { self.items.is_empty() }
    fn clear(&mut self) { self.items.clear() }
    fn contains(&self, item: &T) -> bool { _locate::<O, T>(self.items, item).1 }
    fn insert(&mut self, item: T) -> bool {
        let (at, found) = _locate::<O, T>(self.items, item);
        if !found { self.items = self.items._spliced(at, at, [item]); }
        !found
    }
    fn remove(&mut self, item: &T) -> bool {
        let (at, found) = _locate::<O, T>(self.items, item);
        if found { self.items.remove(at as usize); }
        found
    }
    fn retain(&mut self, keep: fn(&T) -> bool) { self.items.retain(keep) }
    fn iter(&self) -> Iter<T> { self.items.iter() }
    fn first(&self) -> Option<&T> { self.items.first() }
    fn last(&self) -> Option<&T> { self.items.last() }
    fn pop_first(&mut self) -> Option<T> { self.items._pop_front() }
    fn pop_last(&mut self) -> Option<T> { self.items.pop() }
    fn range<R: RangeBounds<T>>(&self, items: R) -> Sieve<Iter<T>, T, T> {
        assert!(self.is_empty() || !items._is_backwards(), "range start is greater than range end");
        self.iter().filter(|item| items.contains(item))
    }
    fn intersection(&self, other: &Self) -> Sieve<Iter<T>, T, T> { self.iter().filter(|x| other.contains(x)) }
    fn difference(&self, other: &Self) -> Sieve<Iter<T>, T, T> { self.iter().filter(|x| !other.contains(x)) }
    fn union(mut self, other: &Self) -> Iter<T> { self.extend(other); self.iter() }
    fn symmetric_difference(&self, other: &Self) -> Iter<T> {
        Self::from_iter(self.difference(other).chain(other.difference(self))).iter()
    }
    fn is_subset(&self, other: &Self) -> bool { self.iter().all(|x| other.contains(x)) }
    fn is_superset(&self, other: &Self) -> bool { other.is_subset(self) }
    fn is_disjoint(&self, other: &Self) -> bool { !self.iter().any(|x| other.contains(x)) }
}

impl<T, O> Extend<T> for Set<T, O> { fn extend<I: IntoIterator>(&mut self, items: I) { for x in items { self.insert(x); } } }
impl<T, O> FromIterator<T> for Set<T, O> {
    fn from_iter<I: IntoIterator>(items: I) -> Self { let mut set = Self::new(); set.extend(items); set }
}
impl<T, O> From<Vec<T>> for Set<T, O> { fn from(items: Vec<T>) -> Self { Self::from_iter(items) } }
impl<T, O> IntoIterator for Set<T, O> { type Item = T; type IntoIter = Iter<T>; fn into_iter(self) -> Iter<T> { self.iter() } }

// It sifts as rustc's does, so that items that compare equal come out in the same order.
#[derive(Default)]
struct BinaryHeap<T> { items: Vec<T> }

impl<T> BinaryHeap<T> {
    fn new() -> Self { BinaryHeap { items: Vec::new() } }
    fn with_capacity(_: usize) -> Self { Self::new() }
    fn len(&self) -> usize { self.items.len() }
    fn is_empty(&self) -> bool { self.items.is_empty() }
    fn clear(&mut self) { self.items.clear() }
    fn peek(&self) -> Option<&T> { self.items.first() }
    fn iter(&self) -> Iter<T> { self.items.iter() }
    fn into_vec(self) -> Vec<T> { self.items }
    fn into_sorted_vec(mut self) -> Vec<T> { self.items.sort(); self.items }
    fn _greater_child(&self, parent: offset) -> Option<offset> {
        let (left, size) = (2 * parent + 1, self.items._size());
        (left < size).then(|| left + (left + 1 < size && self.items._at(left) <= self.items._at(left + 1)) as offset)
    }
    fn _raise(&mut self, mut hole: offset, item: T) {
        while hole > 0 && !(item <= self.items._at((hole - 1) >> 1)) {
            *self.items._at_mut(hole) = self.items._at((hole - 1) >> 1);
            hole = (hole - 1) >> 1;
        }
        *self.items._at_mut(hole) = item;
    }
    fn push(&mut self, item: T) { self.items.push(item); self._raise(self.items._size() - 1, item) }
    fn pop(&mut self) -> Option<T> {
        let (top, last) = (self.peek()?, self.items.pop()?);
        let mut hole: offset = 0;
        while let Some(child) = self._greater_child(hole) {
            *self.items._at_mut(hole) = self.items._at(child);
            hole = child;
        }
        if !self.is_empty() { self._raise(hole, last); }
        Some(top)
    }
}

impl<T> Extend<T> for BinaryHeap<T> { fn extend<I: IntoIterator>(&mut self, items: I) { for x in items { self.push(x) } } }
impl<T> FromIterator<T> for BinaryHeap<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut heap = BinaryHeap { items: Vec::from_iter(items) };
        for start in (0..heap.items._size() >> 1).rev() {
            let (mut hole, item) = (start, heap.items._at(start));
            while let Some(child) = heap._greater_child(hole) && item < heap.items._at(child) {
                *heap.items._at_mut(hole) = heap.items._at(child);
                hole = child;
            }
            *heap.items._at_mut(hole) = item;
        }
        heap
    }
}
impl<T> From<Vec<T>> for BinaryHeap<T> { fn from(items: Vec<T>) -> Self { Self::from_iter(items) } }
impl<T> IntoIterator for BinaryHeap<T> { type Item = T; type IntoIter = Iter<T>; fn into_iter(self) -> Iter<T> { self.iter() } }

#[derive(PartialEq, PartialOrd, Ord, Default)]
struct VecDeque<T>(Vec<T>);

impl<T> VecDeque<T> {
    fn new() -> Self { VecDeque(Vec::new()) }
    fn with_capacity(_: usize) -> Self { Self::new() }
    fn len(&self) -> usize { self.0.len() }
    fn is_empty(&self) -> bool { self.0.is_empty() }
    fn clear(&mut self) { self.0.clear() }
    fn truncate(&mut self, count: usize) { self.0.truncate(count) }
    fn contains(&self, item: &T) -> bool { self.0.contains(item) }
    fn get(&self, index: usize) -> Option<&T> { self.0.get(index) }
    fn get_mut(&mut self, index: usize) -> Option<&mut T> { self.0.get_mut(index) }
    fn front(&self) -> Option<&T> { self.0.first() }
    fn back(&self) -> Option<&T> { self.0.last() }
    fn front_mut(&mut self) -> Option<&mut T> { self.0.first_mut() }
    fn back_mut(&mut self) -> Option<&mut T> { self.0.last_mut() }
    fn push_front(&mut self, item: T) { self.0 = [item]._joined(self.0) }
    fn push_back(&mut self, item: T) { self.0.push(item) }
    fn pop_front(&mut self) -> Option<T> { self.0._pop_front() }
    fn pop_back(&mut self) -> Option<T> { self.0.pop() }
    fn insert(&mut self, index: usize, item: T) { self.0.insert(index, item) }
    fn remove(&mut self, index: usize) -> Option<T> { self.0._has(index).then(|| self.0.remove(index)) }
    fn swap(&mut self, a: usize, b: usize) { self.0.swap(a, b) }
    fn append(&mut self, other: &mut Self) { self.0.append(&mut other.0) }
    fn retain(&mut self, keep: fn(&T) -> bool) { self.0.retain(keep) }
    fn drain<R: Span>(&mut self, range: R) -> Iter<T> { self.0.drain(range) }
    fn rotate_left(&mut self, count: usize) { self.0.rotate_left(count) }
    fn rotate_right(&mut self, count: usize) { self.0.rotate_right(count) }
    fn make_contiguous(&mut self) -> &mut [T] { &mut self.0 }
    fn iter(&self) -> Iter<T> { self.0.iter() }
    fn iter_mut(&mut self) -> Map<Range<offset>, fn(offset) -> &mut T> { self.0.iter_mut() }
}

impl<T> Index<usize> for VecDeque<T> { type Output = T; fn index(&self, index: usize) -> &T { self.0[index] } }
impl<T> IndexMut<usize> for VecDeque<T> { fn index_mut(&mut self, index: usize) -> &mut T { &mut self.0[index] } }
impl<T> Extend<T> for VecDeque<T> { fn extend<I: IntoIterator>(&mut self, items: I) { self.0.extend(items) } }
impl<T> FromIterator<T> for VecDeque<T> { fn from_iter<I: IntoIterator>(items: I) -> Self { VecDeque(Vec::from_iter(items)) } }
impl<T> From<Vec<T>> for VecDeque<T> { fn from(items: Vec<T>) -> Self { VecDeque(items) } }
impl<T> From<VecDeque<T>> for Vec<T> { fn from(items: VecDeque<T>) -> Self { items.0 } }
impl<T> IntoIterator for VecDeque<T> { type Item = T; type IntoIter = Iter<T>; fn into_iter(self) -> Iter<T> { self.iter() } }
impl<T> Debug for VecDeque<T> { fn fmt(&self, f: &mut Formatter) -> fmt::Result { Debug::fmt(self.0, f) } }
