// A map is a store of entries, hashed or sorted. Both have the same methods, over the offsets that `_locate` gives.
// Rust leaves the order of a `HashMap` open; here it is sorted when it is gone through.

type HashMap<K, V> = Table<K, V, Hashed<K, V>>;
type BTreeMap<K, V> = Table<K, V, Sorted<K, V>>;
type HashSet<T> = Set<T, Hashed<T, ()>>;
type BTreeSet<T> = Set<T, Sorted<T, ()>>;

fn _le<K>(a: &K, b: &K) -> bool;
fn _slot_of<K, V>(key: &K, entries: Vec<(K, V)>, index: HashIndex) -> offset;

struct HashIndex;
impl HashIndex {
    fn _no_index() -> Self;
    fn _extended<K, V>(&self, entries: Vec<(K, V)>) -> Self;
    fn _without(&self, slot: offset) -> Self;
}

struct Hashed<K, V> { entries: Vec<(K, V)>, index: HashIndex }
impl<K, V> Hashed<K, V> {
    fn _new() -> Self { Hashed { entries: Vec::new(), index: HashIndex::_no_index() } }
    fn _count(&self) -> usize { self.entries.len() }
    fn _locate(&self, key: &K) -> (offset, bool) { let slot = _slot_of(key, self.entries, self.index); (slot, slot >= 0) }
    fn _entry(&self, slot: offset) -> (K, V) { self.entries._at(slot) }
    fn _entry_mut(&mut self, slot: offset) -> &mut (K, V) { self.entries._at_mut(slot) }
    fn _insert(&mut self, _: offset, entry: (K, V)) -> offset {
        self.entries.push(entry);
        self.index = self.index._extended(self.entries);
        self.entries._size() - 1
    }
    fn _remove(&mut self, slot: offset) { (self.entries, self.index) = (self.entries._swap_removed(slot), self.index._without(slot)) }
    fn _entries(&self) -> Vec<(K, V)> { self.entries }
    fn _in_order(&self) -> Sorted<K, V> { Sorted::_of_sorted(self.entries._sorted(|a, b| _le(a.0, b.0))) }
    fn _slots(&self) -> Vec<offset> {
        Vec::from_iter(0..self.entries._size())._sorted(|a, b| _le(self._entry(a).0, self._entry(b).0))
    }
}

struct Sorted<K, V>;
impl<K, V> Sorted<K, V> {
    fn _of_sorted(entries: Vec<(K, V)>) -> Self;
    fn _seek(&self, order: fn((K, V)) -> offset) -> (offset, bool);
    fn _end(&self) -> offset;
    fn _next_place(&self, place: offset) -> offset;
    fn _last_place(&self, place: offset) -> offset;
    fn _inserted(&self, place: offset, entry: (K, V)) -> Self;
    fn _removed(&self, place: offset) -> Self;

    fn _new() -> Self { Self::_of_sorted(Vec::new()) }
    fn _count(&self) -> usize;
    fn _locate(&self, key: &K) -> (offset, bool) { self._seek(|entry| _tag(Ord::cmp(entry.0, key))) }
    fn _entry(&self, place: offset) -> (K, V);
    fn _entry_mut(&mut self, place: offset) -> &mut (K, V);
    fn _insert(&mut self, place: offset, entry: (K, V)) -> offset { *self = self._inserted(place, entry); self._settled(place) }
    fn _settled(&self, place: offset) -> offset;
    fn _remove(&mut self, place: offset) { *self = self._removed(place) }
    fn _entries(&self) -> Vec<(K, V)>;
    fn _in_order(&self) -> Self { self }
    fn _slots(&self) -> Places<K, V> { self._places() }

    fn _places(&self) -> Places<K, V> { Places { table: self, at: 0, end: self._end(), left: self._count() as offset } }
    fn _within<R: RangeBounds<K>>(&self, keys: R) -> Places<K, V> {
        assert!(self._count() == 0 || !keys._is_backwards(), "range start is greater than range end");
        let at = self._seek(|entry| if keys._is_above(entry.0) { -1 } else { 1 }).0;
        Places { table: self, at, end: self._seek(|entry| if keys._is_below(entry.0) { 1 } else { -1 }).0, left: 0 }
    }
}

// `left` is for `len`, which a range does not have.
struct Places<K, V> { table: Sorted<K, V>, at: offset, end: offset, left: offset }
impl<K, V> Iterator for Places<K, V> {
    type Item = offset;
    fn __more(&self) -> bool { self.at < self.end }
    fn __step(&mut self) -> Step<offset> { self.left -= 1; Step::Yield(mem::replace(&mut self.at, self.table._next_place(self.at))) }
    fn __step_back(&mut self) -> Step<offset> { self.left -= 1; self.end = self.table._last_place(self.end); Step::Yield(self.end) }
    fn len(&self) -> usize { self.left as usize }
}
type Walk<K, V, T> = Map<Places<K, V>, fn(offset) -> T>;
impl<K, V> Places<K, V> {
    fn _pairs(self) -> Walk<K, V, (K, V)> { let table = self.table; Map(self, |place| table._entry(place)) }
    fn _keys(self) -> Walk<K, V, K> { let table = self.table; Map(self, |place| table._entry(place).0) }
    fn _values(self) -> Walk<K, V, V> { let table = self.table; Map(self, |place| table._entry(place).1) }
}

struct Table<K, V, S> { store: S }

impl<K, V, S> Table<K, V, S> {
    fn _find(&self, key: &K) -> Option<offset> { let (at, found) = self.store._locate(key); found.then_some(at) }
    fn _take(&mut self, at: offset) -> (K, V) { let entry = self.store._entry(at); self.store._remove(at); entry }
    fn _places(&self) -> Places<K, V> { self.store._in_order()._places() }
    fn new() -> Self { Table { store: S::_new() } }
    fn with_capacity(_: usize) -> Self { Self::new() }
    fn len(&self) -> usize { self.store._count() }
    fn is_empty(&self) -> bool { self.len() == 0 }
    fn clear(&mut self) { *self = Self::new() }
    fn contains_key(&self, key: &K) -> bool { self.store._locate(key).1 }
    fn get(&self, key: &K) -> Option<&V> { self._find(key).map(|at| self.store._entry(at).1) }
    fn get_mut(&mut self, key: &K) -> Option<&mut V> { self._find(key).map(|at| &mut self.store._entry_mut(at).1) }
    fn get_key_value(&self, key: &K) -> Option<(&K, &V)> { self._find(key).map(|at| self.store._entry(at)) }
    fn entry(&mut self, key: K) -> Entry<K, V, S> {
        let (at, found) = self.store._locate(key);
        let slot = Slot { store: &mut self.store, key, at };
        if found { Entry::Occupied(slot) } else { Entry::Vacant(VacantEntry(slot)) }
    }
    fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.entry(key) {
            Entry::Occupied(mut slot) => Some(slot.insert(value)),
            Entry::Vacant(slot) => { slot.insert(value); None }
        }
    }
    fn remove(&mut self, key: &K) -> Option<V> { let at = self._find(key)?; Some(self._take(at).1) }
    fn retain(&mut self, keep: fn(&K, &mut V) -> bool) {
        *self = self.iter().filter_map(|(k, mut v)| keep(k, &mut v).then_some((k, v))).collect();
    }
    fn keys(&self) -> Walk<K, V, K> { self._places()._keys() }
    fn values(&self) -> Walk<K, V, V> { self._places()._values() }
    fn into_keys(self) -> Walk<K, V, K> { self.keys() }
    fn into_values(self) -> Walk<K, V, V> { self.values() }
    fn values_mut(&mut self) -> Map<Iter<offset>, fn(offset) -> &mut V> {
        Map(Vec::from_iter(self.store._slots()).iter(), |at| &mut self.store._entry_mut(at).1)
    }
    fn iter(&self) -> Walk<K, V, (K, V)> { self._places()._pairs() }
    fn iter_mut(&mut self) -> Map<Iter<offset>, fn(offset) -> (K, &mut V)> {
        Map(Vec::from_iter(self.store._slots()).iter(), |at| (self.store._entry(at).0, &mut self.store._entry_mut(at).1))
    }
    fn drain(&mut self) -> Walk<K, V, (K, V)> { mem::take(self).iter() }
    fn range<R: RangeBounds<K>>(&self, keys: R) -> Walk<K, V, (K, V)> { self.store._within(keys)._pairs() }
    fn first_key_value(&self) -> Option<(&K, &V)> { self.iter().next() }
    fn last_key_value(&self) -> Option<(&K, &V)> { self.iter().next_back() }
    fn pop_first(&mut self) -> Option<(K, V)> { let at = self._places().next()?; Some(self._take(at)) }
    fn pop_last(&mut self) -> Option<(K, V)> { let at = self._places().next_back()?; Some(self._take(at)) }
}

impl<K, V, S> Default for Table<K, V, S> { fn default() -> Self { Self::new() } }
impl<K, V, S> PartialEq for Table<K, V, S> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.store._entries().iter().all(|(key, value)| other.get(key).is_some_and(|x| value == x))
    }
}
impl<K, V, S> Index<K> for Table<K, V, S> {
    type Output = V;
    fn index(&self, key: K) -> &V { self.get(key).expect("no entry found for key") }
}
impl<K, V, S> Extend<(K, V)> for Table<K, V, S> {
    fn extend<I: IntoIterator>(&mut self, pairs: I) { for (key, value) in pairs { self.insert(key, value); } }
}
impl<K, V, S> FromIterator<(K, V)> for Table<K, V, S> {
    fn from_iter<I: IntoIterator>(pairs: I) -> Self { let mut table = Self::new(); table.extend(pairs); table }
}
impl<K, V, S> From<Vec<(K, V)>> for Table<K, V, S> { fn from(pairs: Vec<(K, V)>) -> Self { Self::from_iter(pairs) } }
impl<K, V, S> IntoIterator for Table<K, V, S> {
    type Item = (K, V);
    type IntoIter = Walk<K, V, (K, V)>;
    fn into_iter(self) -> Self::IntoIter { self.iter() }
}
impl<K, V, S> IntoIterator for &mut Table<K, V, S> {
    type Item = (K, &mut V);
    type IntoIter = Map<Iter<offset>, fn(offset) -> (K, &mut V)>;
    fn into_iter(self) -> Self::IntoIter { self.iter_mut() }
}

struct Slot<K, V, S> { store: &mut S, key: K, at: offset }
struct VacantEntry<K, V, S>(Slot<K, V, S>);
enum Entry<K, V, S> { Occupied(Slot<K, V, S>), Vacant(VacantEntry<K, V, S>) }

impl<K, V, S> Slot<K, V, S> {
    fn get(&self) -> &V { self.store._entry(self.at).1 }
    fn get_mut(&self) -> &mut V { &mut self.store._entry_mut(self.at).1 }
    fn into_mut(self) -> &mut V { self.get_mut() }
    fn insert(&self, value: V) -> V { mem::replace(self.get_mut(), value) }
}

impl<K, V, S> VacantEntry<K, V, S> {
    fn insert(self, value: V) -> &mut V {
        let Slot { store, key, at } = self.0;
        let at = store._insert(at, (key, value));
        &mut store._entry_mut(at).1
    }
}

impl<K, V, S> Entry<K, V, S> {
    fn or_insert_with(self, make: fn() -> V) -> &mut V {
        match self { Entry::Occupied(slot) => slot.into_mut(), Entry::Vacant(slot) => slot.insert(make()) }
    }
    fn or_insert(self, value: V) -> &mut V { self.or_insert_with(|| value) }
    fn or_default(self) -> &mut V { self.or_insert_with(Default::default) }
    fn and_modify(self, change: fn(&mut V)) -> Self { if let Entry::Occupied(slot) = self { change(slot.get_mut()) } self }
}

#[derive(PartialEq, Default)]
struct Set<T, S> { table: Table<T, (), S> }

impl<T, S> Set<T, S> {
    fn new() -> Self { Set { table: Table::new() } }
    fn with_capacity(_: usize) -> Self { Self::new() }
    fn len(&self) -> usize { self.table.len() }
    fn is_empty(&self) -> bool { self.table.is_empty() }
    fn clear(&mut self) { self.table.clear() }
    fn contains(&self, item: &T) -> bool { self.table.contains_key(item) }
    fn insert(&mut self, item: T) -> bool {
        let (at, found) = self.table.store._locate(item);
        if !found { self.table.store._insert(at, (item, ())); }
        !found
    }
    fn remove(&mut self, item: &T) -> bool { self.table.remove(item).is_some() }
    fn retain(&mut self, keep: fn(&T) -> bool) { *self = self.iter().filter(keep).collect() }
    fn iter(&self) -> Walk<T, (), T> { self.table.keys() }
    fn first(&self) -> Option<&T> { self.iter().next() }
    fn last(&self) -> Option<&T> { self.iter().next_back() }
    fn pop_first(&mut self) -> Option<T> { Some(self.table.pop_first()?.0) }
    fn pop_last(&mut self) -> Option<T> { Some(self.table.pop_last()?.0) }
    fn range<R: RangeBounds<T>>(&self, items: R) -> Walk<T, (), T> { self.table.store._within(items)._keys() }
    fn intersection(&self, other: &Self) -> Sieve<Walk<T, (), T>, T, T> {
        let (small, large) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        small.iter().filter(|x| large.contains(x))
    }
    fn difference(&self, other: &Self) -> Sieve<Walk<T, (), T>, T, T> { self.iter().filter(|x| !other.contains(x)) }
    fn union(mut self, other: &Self) -> Walk<T, (), T> { self.extend(other._items()); self.iter() }
    fn symmetric_difference(&self, other: &Self) -> Walk<T, (), T> {
        let only = |a: Self, b: Self| a._items().filter(|x| !b.contains(x));
        Self::from_iter(only(self, other).chain(only(other, self))).iter()
    }
    // In no particular order.
    fn _items(&self) -> Map<Iter<(T, ())>, fn((T, ())) -> T> { self.table.store._entries().iter().map(|entry| entry.0) }
    fn is_subset(&self, other: &Self) -> bool { self._items().all(|x| other.contains(x)) }
    fn is_superset(&self, other: &Self) -> bool { other.is_subset(self) }
    fn is_disjoint(&self, other: &Self) -> bool { !self._items().any(|x| other.contains(x)) }
}

impl<T, S> PartialOrd for Set<T, S> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> { Vec::from_iter(self._items()).partial_cmp(Vec::from_iter(other._items())) }
}
impl<T, S> Ord for Set<T, S> {
    fn cmp(&self, other: &Self) -> Ordering { Ord::cmp(Vec::from_iter(self._items()), Vec::from_iter(other._items())) }
}
impl<T, S> Extend<T> for Set<T, S> { fn extend<I: IntoIterator>(&mut self, items: I) { for x in items { self.insert(x); } } }
impl<T, S> FromIterator<T> for Set<T, S> {
    fn from_iter<I: IntoIterator>(items: I) -> Self { let mut set = Self::new(); set.extend(items); set }
}
impl<T, S> From<Vec<T>> for Set<T, S> { fn from(items: Vec<T>) -> Self { Self::from_iter(items) } }
impl<T, S> IntoIterator for Set<T, S> { type Item = T; type IntoIter = Walk<T, (), T>; fn into_iter(self) -> Self::IntoIter { self.iter() } }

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
