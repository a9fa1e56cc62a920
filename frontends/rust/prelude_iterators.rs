// Iterators are fused streams. One `__step` gives an item, skips one, or ends, so a chain of adapters is one loop.
// A case that no adapter in the chain can give is not in the value's type, and costs nothing.

enum Step<T> { Yield(T), Skip, Done }

impl<T> Step<T> {
    fn then<U>(self, f: fn(T) -> Step<U>) -> Step<U> {
        match self { Step::Yield(x) => f(x), Step::Skip => Step::Skip, Step::Done => Step::Done }
    }
    fn or_skip(item: Option<T>) -> Self { match item { Some(x) => Step::Yield(x), None => Step::Skip } }
    fn or_end(item: Option<T>) -> Self { match item { Some(x) => Step::Yield(x), None => Step::Done } }
}

trait IntoIterator { type Item; type IntoIter; fn into_iter(self) -> Self::IntoIter; }
impl<I: Iterator> IntoIterator for I { type Item = I::Item; type IntoIter = I; fn into_iter(self) -> I { self } }
trait FromIterator<A> { fn from_iter<I: IntoIterator<Item = A>>(items: I) -> Self; }
trait Extend<A> { fn extend<I: IntoIterator<Item = A>>(&mut self, items: I); }
trait Sum<A = Self> { fn sum<I: Iterator<Item = A>>(items: I) -> Self; }
trait Product<A = Self> { fn product<I: Iterator<Item = A>>(items: I) -> Self; }
trait DoubleEndedIterator: Iterator { fn next_back(&mut self) -> Option<<Self as Iterator>::Item>; }
trait ExactSizeIterator: Iterator { fn len(&self) -> usize { self.size_hint().0 } }

// What `try_fold` can stop at.
trait Try<B> { fn _of(value: B) -> Self; fn _value(self) -> Option<B>; }
impl<B> Try<B> for Option<B> { fn _of(value: B) -> Self { Some(value) } fn _value(self) -> Option<B> { self } }
impl<B, E> Try<B> for Result<B, E> { fn _of(value: B) -> Self { Ok(value) } fn _value(self) -> Option<B> { self.ok() } }

trait Iterator {
    type Item;

    // A program's iterator has `next`; ours have these. A step is taken only while `__more` holds.
    fn __more(&self) -> bool { true }
    fn __step(&mut self) -> Step<Self::Item> { Step::or_end(self.next()) }
    fn __step_back(&mut self) -> Step<Self::Item> { Step::or_end(DoubleEndedIterator::next_back(self)) }

    fn next(&mut self) -> Option<Self::Item> {
        if !self.__more() { return None; }
        match self.__step() { Step::Yield(x) => Some(x), Step::Done => None, Step::Skip => self.find(|_| true) }
    }
    fn next_back(&mut self) -> Option<Self::Item> { Rev(self).next() }
    fn len(&self) -> usize { ExactSizeIterator::len(self) }
    fn size_hint(&self) -> (usize, Option<usize>);

    fn by_ref(&mut self) -> &mut Self { self }
    fn copied(self) -> Self { self }
    fn cloned(self) -> Map<Self, fn(Self::Item) -> Self::Item> { self.map(Clone::clone) }
    fn rev(self) -> Rev<Self> { Rev(self) }
    fn map<B>(self, f: fn(Self::Item) -> B) -> Map<Self, fn(Self::Item) -> B> { Map(self, f) }
    fn inspect(self, f: fn(&Self::Item)) -> Map<Self, fn(Self::Item) -> Self::Item> { self.map(|x| { f(x); x }) }
    fn filter(self, keep: fn(&Self::Item) -> bool) -> Sieve<Self, Self::Item, Self::Item> {
        Sieve(self, |x| if keep(x) { Step::Yield(x) } else { Step::Skip })
    }
    fn filter_map<B>(self, f: fn(Self::Item) -> Option<B>) -> Sieve<Self, Self::Item, B> {
        Sieve(self, |x| Step::or_skip(f(x)))
    }
    fn map_while<B>(self, f: fn(Self::Item) -> Option<B>) -> Sieve<Self, Self::Item, B> {
        Sieve(self, |x| Step::or_end(f(x)))
    }
    fn scan<S, B>(self, state: S, f: fn(&mut S, Self::Item) -> Option<B>) -> Scan<Self, S, fn(&mut S, Self::Item) -> Option<B>> {
        Scan(self, state, f)
    }
    fn take_while(self, keep: fn(&Self::Item) -> bool) -> TakeWhile<Self, Self::Item> { TakeWhile(self, keep, true) }
    fn skip_while(self, skip: fn(&Self::Item) -> bool) -> SkipWhile<Self, Self::Item> { SkipWhile(self, skip, true) }
    fn enumerate(self) -> Enumerate<Self> { Enumerate(self, 0) }
    fn take(self, count: usize) -> Take<Self> { Take(self, count) }
    fn skip(self, count: usize) -> StepBy<Self> { StepBy { inner: self, wait: count, gap: 0 } }
    fn step_by(self, step: usize) -> StepBy<Self> {
        assert!(step != 0, "assertion failed: step != 0");
        StepBy { inner: self, wait: 0, gap: step - 1 }
    }
    fn zip<U: IntoIterator>(self, other: U) -> Zip<Self, U::IntoIter> { Zip(self, other.into_iter()) }
    fn chain<U: IntoIterator<Item = Self::Item>>(self, other: U) -> Chain<Self, U::IntoIter> {
        Chain(self, other.into_iter(), true, true)
    }
    fn flatten(self) -> Flatten<Self, <Self::Item as IntoIterator>::IntoIter> { Flatten(self, None) }
    fn flat_map<U: IntoIterator>(self, f: fn(Self::Item) -> U) -> Flatten<Map<Self, fn(Self::Item) -> U>, U::IntoIter> {
        Flatten(Map(self, f), None)
    }
    fn cycle(self) -> Cycle<Self> { Cycle(self.clone(), self) }
    fn peekable(self) -> Peekable<Self> { Peekable { inner: self, peeked: None } }

    fn for_each(self, f: fn(Self::Item)) { for x in self { f(x) } }
    fn fold<B>(self, mut state: B, f: fn(B, Self::Item) -> B) -> B { for x in self { state = f(state, x) } state }
    fn rfold<B>(self, state: B, f: fn(B, Self::Item) -> B) -> B { Rev(self).fold(state, f) }
    fn try_fold<B, R: Try<B>>(&mut self, mut state: B, f: fn(B, Self::Item) -> R) -> R {
        for x in self {
            let outcome = f(state, x);
            match outcome._value() { Some(next) => state = next, None => return outcome }
        }
        R::_of(state)
    }
    fn try_for_each<R: Try<()>>(&mut self, f: fn(Self::Item) -> R) -> R { self.try_fold((), |_, x| f(x)) }
    fn reduce(mut self, f: fn(Self::Item, Self::Item) -> Self::Item) -> Option<Self::Item> {
        let first = self.next()?;
        Some(self.fold(first, f))
    }
    fn _into_vec(self) -> Vec<Self::Item> { self.fold(Vec::new(), |all, x| all._joined([x])) }
    fn collect<B: FromIterator<Self::Item>>(self) -> B { B::from_iter(self) }
    fn sum<S: Sum<Self::Item>>(self) -> S { <S as Sum<Self::Item>>::sum(self) }
    fn product<P: Product<Self::Item>>(self) -> P { <P as Product<Self::Item>>::product(self) }
    fn count(self) -> usize { self.fold(0 as offset, |count, _| count + 1) as usize }
    fn last(self) -> Option<Self::Item> { self.fold(None, |_, x| Some(x)) }
    fn nth(&mut self, index: usize) -> Option<Self::Item> { StepBy { inner: self, wait: index, gap: 0 }.find(|_| true) }
    fn find_map<B>(&mut self, f: fn(Self::Item) -> Option<B>) -> Option<B> {
        for x in self { if let Some(found) = f(x) { return Some(found); } }
        None
    }
    fn find(&mut self, test: fn(&Self::Item) -> bool) -> Option<Self::Item> {
        for x in self { if test(x) { return Some(x); } }
        None
    }
    fn rfind(&mut self, test: fn(&Self::Item) -> bool) -> Option<Self::Item> { Rev(self).find(test) }
    fn any(&mut self, test: fn(Self::Item) -> bool) -> bool { for x in self { if test(x) { return true; } } false }
    fn all(&mut self, test: fn(Self::Item) -> bool) -> bool { !self.any(|x| !test(x)) }
    fn position(&mut self, test: fn(Self::Item) -> bool) -> Option<usize> {
        Enumerate(self, 0).find_map(|(i, x)| test(x).then_some(i))
    }
    fn rposition(&mut self, test: fn(Self::Item) -> bool) -> Option<usize> {
        Rev(Enumerate(self, 0)).find_map(|(i, x)| test(x).then_some(i))
    }
    fn max(self) -> Option<Self::Item> { self.max_by(Ord::cmp) }
    fn min(self) -> Option<Self::Item> { self.min_by(Ord::cmp) }
    fn max_by(self, order: fn(&Self::Item, &Self::Item) -> Ordering) -> Option<Self::Item> {
        self.reduce(|a, b| if order(a, b).is_gt() { a } else { b })
    }
    fn min_by(self, order: fn(&Self::Item, &Self::Item) -> Ordering) -> Option<Self::Item> {
        self.reduce(|a, b| if order(a, b).is_gt() { b } else { a })
    }
    fn max_by_key<K>(self, key: fn(&Self::Item) -> K) -> Option<Self::Item> {
        Some(self.map(|x| (key(x), x)).max_by(|a, b| Ord::cmp(a.0, b.0))?.1)
    }
    fn min_by_key<K>(self, key: fn(&Self::Item) -> K) -> Option<Self::Item> {
        Some(self.map(|x| (key(x), x)).min_by(|a, b| Ord::cmp(a.0, b.0))?.1)
    }
    fn partition<B: Default + Extend<Self::Item>>(self, test: fn(&Self::Item) -> bool) -> (B, B) {
        let (mut yes, mut no) = (B::default(), B::default());
        for x in self { if test(x) { yes.extend([x]) } else { no.extend([x]) } }
        (yes, no)
    }
    fn unzip<A, B, P: Default + Extend<A>, Q: Default + Extend<B>>(self) -> (P, Q) where Self: Iterator<Item = (A, B)> {
        let (mut left, mut right) = (P::default(), Q::default());
        for (a, b) in self { left.extend([a]); right.extend([b]); }
        (left, right)
    }
    fn eq<U: IntoIterator<Item = Self::Item>>(self, other: U) -> bool {
        let mut other = other.into_iter();
        for x in self { if !other.next().is_some_and(|y| x == y) { return false; } }
        other.next().is_none()
    }
    fn ne<U: IntoIterator<Item = Self::Item>>(self, other: U) -> bool { !Iterator::eq(self, other) }
    fn is_sorted(mut self) -> bool {
        let Some(mut last) = self.next() else { return true };
        self.all(|x| mem::replace(&mut last, x) <= x)
    }
}

impl<T: Num> Sum<T> for T { fn sum<I: Iterator<Item = T>>(items: I) -> T { items.fold(-0.0 as T, |a, b| a + b) } }
impl<T: Num> Product<T> for T { fn product<I: Iterator<Item = T>>(items: I) -> T { items.fold(1 as T, |a, b| a * b) } }

// Gives `consume` the values up to the first error, which then is the result.
fn _until_error<I: Iterator, A, E, V>(items: I, consume: fn(Sieve<I, Result<A, E>, A>) -> V) -> Result<V, E> {
    let mut error = None;
    let value = consume(Sieve(items, |x| match x { Ok(a) => Step::Yield(a), Err(e) => { error = Some(e); Step::Done } }));
    error.map_or(Ok(value), Err)
}
impl<A, E, V: FromIterator<A>> FromIterator<Result<A, E>> for Result<V, E> {
    fn from_iter<I: IntoIterator>(items: I) -> Self { _until_error::<_, A, E, V>(items.into_iter(), V::from_iter) }
}
impl<A, V: FromIterator<A>> FromIterator<Option<A>> for Option<V> {
    fn from_iter<I: IntoIterator>(items: I) -> Self { items.into_iter().map(|x| x.ok_or(())).collect::<Result<V, ()>>().ok() }
}
impl<A, E, V: Sum<A>> Sum<Result<A, E>> for Result<V, E> {
    fn sum<I: Iterator>(items: I) -> Self { _until_error::<_, A, E, V>(items, V::sum) }
}
impl<A, V: Sum<A>> Sum<Option<A>> for Option<V> {
    fn sum<I: Iterator>(items: I) -> Self { items.map(|x| x.ok_or(())).sum::<Result<V, ()>>().ok() }
}

impl<I: Iterator> Iterator for &mut I {
    type Item = I::Item;
    fn __more(&self) -> bool { I::__more(self) }
    fn __step(&mut self) -> Step<I::Item> { I::__step(self) }
    fn __step_back(&mut self) -> Step<I::Item> { I::__step_back(self) }
    fn len(&self) -> usize { I::len(self) }
    // How much this would take from the borrowed iterator depends on rustc's optimisations.
    fn zip<U: IntoIterator>(self, other: U) -> Zip<Self, U::IntoIter>;
}

struct Rev<I>(I);
impl<I: Iterator> Iterator for Rev<I> {
    type Item = I::Item;
    fn __more(&self) -> bool { self.0.__more() }
    fn __step(&mut self) -> Step<I::Item> { self.0.__step_back() }
    fn __step_back(&mut self) -> Step<I::Item> { self.0.__step() }
    fn len(&self) -> usize { self.0.len() }
}

struct Map<I, F>(I, F);
impl<I: Iterator, A, B> Iterator for Map<I, fn(A) -> B> {
    type Item = B;
    fn __more(&self) -> bool { self.0.__more() }
    fn __step(&mut self) -> Step<B> { self.0.__step().then(|x| Step::Yield((self.1)(x))) }
    fn __step_back(&mut self) -> Step<B> { self.0.__step_back().then(|x| Step::Yield((self.1)(x))) }
    fn len(&self) -> usize { self.0.len() }
}

struct Sieve<I, A, B>(I, fn(A) -> Step<B>);
impl<I: Iterator, A, B> Iterator for Sieve<I, A, B> {
    type Item = B;
    fn __more(&self) -> bool { self.0.__more() }
    fn __step(&mut self) -> Step<B> { self.0.__step().then(self.1) }
    fn __step_back(&mut self) -> Step<B> { self.0.__step_back().then(self.1) }
}

struct Scan<I, S, F>(I, S, F);
impl<I: Iterator, S, A, B> Iterator for Scan<I, S, fn(&mut S, A) -> Option<B>> {
    type Item = B;
    fn __more(&self) -> bool { self.0.__more() }
    fn __step(&mut self) -> Step<B> { self.0.__step().then(|x| Step::or_end((self.2)(&mut self.1, x))) }
}

struct TakeWhile<I, A>(I, fn(A) -> bool, bool);
impl<I: Iterator, A> Iterator for TakeWhile<I, A> {
    type Item = A;
    fn __more(&self) -> bool { self.2 & self.0.__more() }
    fn __step(&mut self) -> Step<A> {
        self.0.__step().then(|x| { self.2 = (self.1)(x); Step::or_skip(self.2.then_some(x)) })
    }
}

struct SkipWhile<I, A>(I, fn(A) -> bool, bool);
impl<I: Iterator, A> Iterator for SkipWhile<I, A> {
    type Item = A;
    fn __more(&self) -> bool { self.0.__more() }
    fn __step(&mut self) -> Step<A> {
        self.0.__step().then(|x| { self.2 = self.2 && (self.1)(x); Step::or_skip((!self.2).then_some(x)) })
    }
}

struct Enumerate<I>(I, offset);
impl<I: Iterator> Iterator for Enumerate<I> {
    type Item = (usize, I::Item);
    fn __more(&self) -> bool { self.0.__more() }
    fn __step(&mut self) -> Step<Self::Item> {
        self.0.__step().then(|x| Step::Yield((mem::replace(&mut self.1, self.1 + 1) as usize, x)))
    }
    fn __step_back(&mut self) -> Step<Self::Item> {
        self.0.__step_back().then(|x| Step::Yield((self.1 as usize + self.0.len(), x)))
    }
    fn len(&self) -> usize { self.0.len() }
}

struct Take<I>(I, usize);
impl<I: Iterator> Iterator for Take<I> {
    type Item = I::Item;
    fn __more(&self) -> bool { (self.1 != 0) & self.0.__more() }
    fn __step(&mut self) -> Step<I::Item> { self.0.__step().then(|x| { self.1 = self.1.wrapping_sub(1); Step::Yield(x) }) }
    fn __step_back(&mut self) -> Step<I::Item> {
        let wanted = self.0.len() <= self.1;
        self.0.__step_back().then(|x| { self.1 -= wanted as usize; Step::or_skip(wanted.then_some(x)) })
    }
    fn len(&self) -> usize { cmp::min(self.0.len(), self.1) }
}

// Skips `wait` items, and then `gap` after each one that it gives.
struct StepBy<I> { inner: I, wait: usize, gap: usize }
type Skip<I> = StepBy<I>;
impl<I: Iterator> Iterator for StepBy<I> {
    type Item = I::Item;
    fn __more(&self) -> bool { self.inner.__more() }
    fn __step(&mut self) -> Step<I::Item> {
        self.inner.__step().then(|x| {
            if self.wait == 0 { self.wait = self.gap; Step::Yield(x) } else { self.wait = self.wait.wrapping_sub(1); Step::Skip }
        })
    }
    fn __step_back(&mut self) -> Step<I::Item> {
        if self.inner.len() <= self.wait { return Step::Done; }
        let wanted = (self.inner.len() - 1 - self.wait) % (self.gap + 1) == 0;
        self.inner.__step_back().then(|x| Step::or_skip(wanted.then_some(x)))
    }
    fn len(&self) -> usize { self.inner.len().saturating_sub(self.wait).div_ceil(self.gap + 1) }
}

struct Zip<A, B>(A, B);
impl<A: Iterator, B: Iterator> Iterator for Zip<A, B> {
    type Item = (A::Item, B::Item);
    fn __more(&self) -> bool { self.0.__more() }
    fn __step(&mut self) -> Step<Self::Item> { self.0.__step().then(|a| Step::or_end(self.1.next().map(|b| (a, b)))) }
    fn __step_back(&mut self) -> Step<Self::Item> {
        let (left, right) = (self.0.len(), self.1.len());
        let a = if left >= right { self.0.next_back() } else { None };
        let b = if right >= left { self.1.next_back() } else { None };
        if left == right { Step::or_end(a.zip(b)) } else { Step::Skip }
    }
    fn len(&self) -> usize { cmp::min(self.0.len(), self.1.len()) }
}

// Each flag falls when its side has ended.
struct Chain<A, B>(A, B, bool, bool);
impl<A: Iterator, B: Iterator> Iterator for Chain<A, B> {
    type Item = A::Item;
    fn __more(&self) -> bool { (self.2 & self.0.__more()) | (self.3 & self.1.__more()) }
    fn __step(&mut self) -> Step<A::Item> {
        if self.2 & self.0.__more() { _or_close(self.0.__step(), &mut self.2) } else { _or_close(self.1.__step(), &mut self.3) }
    }
    fn __step_back(&mut self) -> Step<A::Item> {
        if self.3 & self.1.__more() { return _or_close(self.1.__step_back(), &mut self.3); }
        _or_close(self.0.__step_back(), &mut self.2)
    }
}

fn _or_close<T>(step: Step<T>, is_open: &mut bool) -> Step<T> {
    match step { Step::Yield(x) => Step::Yield(x), Step::Skip => Step::Skip, Step::Done => { *is_open = false; Step::Skip } }
}

struct Flatten<I, J>(I, Option<J>);
impl<I: Iterator, J: Iterator> Iterator for Flatten<I, J> {
    type Item = J::Item;
    fn __step(&mut self) -> Step<J::Item> {
        if let Some(mut inner) = self.1 && inner.__more() {
            let mut is_open = true;
            let step = _or_close(inner.__step(), &mut is_open);
            self.1 = is_open.then_some(inner);
            return step;
        }
        if !self.0.__more() { return Step::Done; }
        self.0.__step().then(|items| { self.1 = Some(IntoIterator::into_iter(items)); Step::Skip })
    }
}

struct Cycle<I>(I, I);
impl<I: Iterator> Iterator for Cycle<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> { self.0.next().or_else(|| { self.0 = self.1; self.0.next() }) }
}

struct Peekable<I: Iterator> { inner: I, peeked: Option<Option<I::Item>> }
impl<I: Iterator> Iterator for Peekable<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> { self.peeked.take().unwrap_or_else(|| self.inner.next()) }
}
impl<I: Iterator> Peekable<I> {
    fn peek(&mut self) -> Option<I::Item> { let item = self.next(); self.peeked = Some(item); item }
    fn next_if(&mut self, test: fn(&I::Item) -> bool) -> Option<I::Item> {
        let item = self.peek().filter(test);
        if item.is_some() { self.peeked = None; }
        item
    }
    fn next_if_eq(&mut self, wanted: &I::Item) -> Option<I::Item> { self.next_if(|x| x == wanted) }
}

struct Once<T>(Option<T>);
impl<T> Iterator for Once<T> {
    type Item = T;
    fn next(&mut self) -> Option<T> { self.0.take() }
    fn __step_back(&mut self) -> Step<T> { self.__step() }
    fn len(&self) -> usize { self.0.is_some() as usize }
}
impl<T> IntoIterator for Option<T> { type Item = T; type IntoIter = Once<T>; fn into_iter(self) -> Once<T> { Once(self) } }
impl<T, E> IntoIterator for Result<T, E> { type Item = T; type IntoIter = Once<T>; fn into_iter(self) -> Once<T> { Once(self.ok()) } }

struct FromFn<T>(fn() -> Option<T>);
impl<T> Iterator for FromFn<T> { type Item = T; fn next(&mut self) -> Option<T> { (self.0)() } }

struct Successors<T>(Option<T>, fn(T) -> Option<T>);
impl<T> Iterator for Successors<T> {
    type Item = T;
    fn __more(&self) -> bool { self.0.is_some() }
    fn __step(&mut self) -> Step<T> { let item = self.0.unwrap(); self.0 = (self.1)(item); Step::Yield(item) }
}

mod iter {
    fn empty<T>() -> Once<T> { Once(None) }
    fn once<T>(item: T) -> Once<T> { Once(Some(item)) }
    fn from_fn<T>(f: fn() -> Option<T>) -> FromFn<T> { FromFn(f) }
    fn repeat<T>(item: T) -> FromFn<T> { FromFn(|| Some(_unshared(item))) }
    fn repeat_n<T>(item: T, count: usize) -> Take<FromFn<T>> { repeat(item).take(count) }
    fn repeat_with<T>(f: fn() -> T) -> FromFn<T> { FromFn(|| Some(f())) }
    fn successors<T>(first: Option<T>, f: fn(&T) -> Option<T>) -> Successors<T> { Successors(first, f) }
    fn zip<A: IntoIterator, B: IntoIterator>(a: A, b: B) -> Zip<A::IntoIter, B::IntoIter> { a.into_iter().zip(b) }
}
