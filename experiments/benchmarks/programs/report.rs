// A hundred lines with no vectors, for the time from source to the first answer.
use std::collections::HashMap;

fn word_counts(text: &str) -> Vec<(String, usize)> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for word in text.split_whitespace() {
        *counts.entry(word.to_string()).or_insert(0) += 1;
    }
    let mut pairs: Vec<(String, usize)> = counts.into_iter().collect();
    pairs.sort_by(|a, b| b.1.cmp(&a.1).then(a.0.cmp(&b.0)));
    pairs
}

fn longest(text: &str) -> String {
    let mut best = "";
    for word in text.split_whitespace() {
        if word.len() > best.len() {
            best = word;
        }
    }
    best.to_string()
}

fn caesar(text: &str, shift: u8) -> String {
    let mut coded = String::new();
    for c in text.chars() {
        if c.is_ascii_lowercase() {
            coded.push(((c as u8 - b'a' + shift) % 26 + b'a') as char);
        } else {
            coded.push(c);
        }
    }
    coded
}

fn primes_up_to(n: usize) -> usize {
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

fn roman(mut n: usize) -> String {
    let table = [(1000, "M"), (500, "D"), (100, "C"), (50, "L"), (10, "X"), (5, "V"), (1, "I")];
    let mut text = String::new();
    for (value, letter) in table {
        while n >= value {
            text.push_str(letter);
            n -= value;
        }
    }
    text
}

fn collatz(mut n: u64) -> u64 {
    let mut steps = 0;
    while n != 1 {
        n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 };
        steps += 1;
    }
    steps
}

fn slowest(limit: u64) -> (u64, u64) {
    let mut best = (1, 0);
    for start in 1..=limit {
        let steps = collatz(start);
        if steps > best.1 {
            best = (start, steps);
        }
    }
    best
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

pub fn report(text: &str, n: usize) -> String {
    let counts = word_counts(text);
    let (start, steps) = slowest(n as u64 * 3 / 5);
    let coded = caesar(&text[..9], 3);
    let words = format!("{} words, {} x{}", counts.len(), counts[0].0, counts[0].1);
    let numbers = format!("{} primes, {}, {} takes {}", primes_up_to(n), roman(n), start, steps);
    format!(
        "{}, longest {}, code {}, {}, gcd {}",
        words,
        longest(text),
        coded,
        numbers,
        gcd(n, counts.len())
    )
}
