use std::cmp::Ordering;

pub fn euclid(a: u64, b: u64) -> u64 {
    if b == 0 {
        a
    } else {
        euclid(b, a % b)
    }
}

pub fn fib(n: u32) -> u32 {
    if n < 2 {
        n
    } else {
        fib(n - 1) + fib(n - 2)
    }
}

pub fn ackermann(m: u32, n: u32) -> u32 {
    match (m, n) {
        (0, _) => n + 1,
        (_, 0) => ackermann(m - 1, 1),
        _ => ackermann(m - 1, ackermann(m, n - 1)),
    }
}

pub fn collatz(mut n: i64) -> u32 {
    let mut steps = 0;
    while n != 1 {
        n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 };
        steps += 1;
    }
    steps
}

pub fn prime(n: u32) -> bool {
    n > 1 && (2..).take_while(|d| d * d <= n).all(|d| n % d != 0)
}

pub fn powmod(mut base: i64, mut exponent: u32, modulus: i64) -> i64 {
    let mut result = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = result * base % modulus;
        }
        base = base * base % modulus;
        exponent >>= 1;
    }
    result
}

pub fn digitsum(n: u32) -> u32 {
    n.to_string().bytes().map(|digit| u32::from(digit - b'0')).sum()
}

pub fn kadane(xs: &[i32]) -> i32 {
    let (mut best, mut here) = (i32::MIN, 0);
    for &x in xs {
        here = x.max(here + x);
        best = best.max(here);
    }
    best
}

pub fn bisect(xs: &[i32], wanted: i32) -> isize {
    let (mut low, mut high) = (0, xs.len());
    while low < high {
        let middle = low + (high - low) / 2;
        match xs[middle].cmp(&wanted) {
            Ordering::Equal => return middle as isize,
            Ordering::Less => low = middle + 1,
            Ordering::Greater => high = middle,
        }
    }
    -1
}

pub fn mergesort(xs: &[i32]) -> Vec<i32> {
    if xs.len() < 2 {
        return xs.to_vec();
    }
    let (left, right) = xs.split_at(xs.len() / 2);
    let (left, right) = (mergesort(left), mergesort(right));
    let (mut i, mut j, mut merged) = (0, 0, Vec::new());
    while i < left.len() && j < right.len() {
        if left[i] <= right[j] {
            merged.push(left[i]);
            i += 1;
        } else {
            merged.push(right[j]);
            j += 1;
        }
    }
    [&merged, &left[i..], &right[j..]].concat()
}
