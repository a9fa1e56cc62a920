use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};

pub fn ranked(xs: &[i64]) -> Vec<i64> {
    let mut all = xs.to_vec();
    all.sort_by_key(|x| x / 10);
    all
}

pub fn churn(xs: &[i64]) -> i64 {
    let mut table = HashMap::new();
    for (i, &x) in xs.iter().enumerate() {
        if table.remove(&x).is_none() {
            table.insert(x, i as i64);
        }
    }
    table.len() as i64 + xs.iter().map(|x| table.get(x).unwrap_or(&0) % 100).sum::<i64>()
}

pub fn ordered(xs: &[i64]) -> Vec<i64> {
    let mut set = BTreeSet::new();
    for &x in xs {
        if !set.insert(x) {
            set.remove(&x);
        }
    }
    let mut all = Vec::new();
    while let Some(x) = set.pop_first() {
        all.push(x);
    }
    all
}

pub fn neighbours(xs: &[i64]) -> i64 {
    let mut counts = BTreeMap::new();
    let mut total = 0;
    for &x in xs {
        total += counts.range(..x).next_back().map_or(0, |(key, _)| key % 100);
        total += counts.range(x..).next().map_or(0, |(_, count)| *count);
        *counts.entry(x).or_insert(0) += 1;
    }
    total
}

pub fn tally(xs: &[i64]) -> i64 {
    let mut text = String::new();
    for x in xs {
        text.push('w');
        text.push_str(&x.to_string());
        text.push(' ');
    }
    let mut counts: HashMap<&str, i64> = HashMap::new();
    for word in text.split_whitespace() {
        *counts.entry(word).or_insert(0) += 1;
    }
    counts.values().map(|count| count * count).sum()
}

pub fn groups(xs: &[i64]) -> i64 {
    let mut seen = HashSet::new();
    let mut groups: HashMap<i64, Vec<i64>> = HashMap::new();
    for &x in xs.iter().filter(|&&x| seen.insert(x)) {
        groups.entry(x % 3).or_default().push(x);
    }
    groups.values().map(|group| group.len() as i64 * (group[0] % 10)).sum()
}

pub fn sieve(xs: &[i64]) -> i64 {
    let n = xs.len();
    let mut composite = vec![false; n];
    let mut count = 0;
    for i in 2..n {
        if !composite[i] {
            count += 1;
            for multiple in (2 * i..n).step_by(i) {
                composite[multiple] = true;
            }
        }
    }
    count
}

pub fn table(xs: &[i64]) -> i64 {
    let mut best = vec![vec![0; 5]; xs.len() + 1];
    for i in 0..xs.len() {
        for j in 1..5 {
            best[i + 1][j] = best[i][j].max(best[i][j - 1] + xs[i] % 1000);
        }
    }
    best[xs.len()][4]
}

pub fn search(xs: &[i64]) -> i64 {
    let n = xs.len();
    let mut seen = HashSet::from([0]);
    let mut queue = VecDeque::from([(0, 0)]);
    let mut total = 0;
    while let Some((node, depth)) = queue.pop_front() {
        total += depth;
        for next in [xs[node] as usize % n, (2 * node + 1) % n, (2 * node + 2) % n] {
            if seen.insert(next) {
                queue.push_back((next, depth + 1));
            }
        }
    }
    total
}

struct Node {
    key: i64,
    children: [Option<usize>; 2],
}

pub fn tree(xs: &[i64]) -> i64 {
    let mut nodes = vec![Node { key: xs[0], children: [None; 2] }];
    for &key in xs {
        let mut at = 0;
        while nodes[at].key != key {
            let side = (key > nodes[at].key) as usize;
            if nodes[at].children[side].is_none() {
                nodes[at].children[side] = Some(nodes.len());
                nodes.push(Node { key, children: [None; 2] });
            }
            at = nodes[at].children[side].unwrap();
        }
    }
    nodes.len() as i64
}
