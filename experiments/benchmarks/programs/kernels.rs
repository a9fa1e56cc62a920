// Sutra compiles this very file, and so does rustc, beside host.rs.
use std::collections::HashMap;

fn next(state: i64) -> i64 {
    state * 48271 % 2147483647
}

pub fn checksum(n: i64) -> i64 {
    let mut sum = 0;
    for i in 1..=n {
        if i % 7 == 0 || i % 11 == 0 {
            sum = (sum + i * i) % 1000000007;
        }
    }
    sum
}

pub fn fib(n: i64) -> i64 {
    if n < 2 { n } else { fib(n - 1) + fib(n - 2) }
}

pub fn sieve(n: usize) -> i64 {
    let mut prime = vec![true; n + 1];
    let mut count = 0;
    for i in 2..=n {
        if prime[i] {
            count += 1;
            let mut j = i * i;
            while j <= n {
                prime[j] = false;
                j += i;
            }
        }
    }
    count
}

pub fn sort(n: usize, seed: i64) -> i64 {
    let mut xs = Vec::new();
    let mut state = seed;
    for _ in 0..n {
        state = next(state);
        xs.push(state);
    }
    xs.sort();
    xs[0] + xs[n / 2] + xs[n - 1]
}

pub fn edit_distance(a: &str, b: &str) -> i64 {
    let a: Vec<char> = a.chars().collect();
    let b: Vec<char> = b.chars().collect();
    let mut row: Vec<i64> = (0..=b.len() as i64).collect();
    for i in 0..a.len() {
        let mut diagonal = row[0];
        row[0] = i as i64 + 1;
        for j in 0..b.len() {
            let cost = if a[i] == b[j] { 0 } else { 1 };
            let best = (diagonal + cost).min(row[j].min(row[j + 1]) + 1);
            diagonal = row[j + 1];
            row[j + 1] = best;
        }
    }
    row[b.len()]
}

pub fn knapsack(weights: &[i64], values: &[i64], room: usize) -> i64 {
    let mut best = vec![vec![0; room + 1]; weights.len() + 1];
    for i in 1..=weights.len() {
        let weight = weights[i - 1] as usize;
        for w in 0..=room {
            best[i][w] = best[i - 1][w];
            if weight <= w {
                best[i][w] = best[i][w].max(best[i - 1][w - weight] + values[i - 1]);
            }
        }
    }
    best[weights.len()][room]
}

pub fn count_words(text: &str) -> i64 {
    let mut counts: HashMap<&str, i64> = HashMap::new();
    for word in text.split_whitespace() {
        *counts.entry(word).or_insert(0) += 1;
    }
    counts.len() as i64 * 1000000 + counts.values().max().unwrap()
}
