"""The kernels in Python: for CPython, Numba and `sutra.jit`."""


def checksum(n):
    total = 0
    for i in range(1, n + 1):
        if i % 7 == 0 or i % 11 == 0:
            total = (total + i * i) % 1000000007
    return total


def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def sieve(n):
    prime, count = [True] * (n + 1), 0
    for i in range(2, n + 1):
        if prime[i]:
            count += 1
            for j in range(i * i, n + 1, i):
                prime[j] = False
    return count


def sort(n, seed):
    xs, state = [], seed
    for _ in range(n):
        state = state * 48271 % 2147483647
        xs.append(state)
    xs.sort()
    return xs[0] + xs[n // 2] + xs[n - 1]


def edit_distance(a, b):
    a, b, row = [ord(c) for c in a], [ord(c) for c in b], list(range(len(b) + 1))
    for i in range(len(a)):
        diagonal, row[0] = row[0], i + 1
        for j in range(len(b)):
            best = min(diagonal + (a[i] != b[j]), min(row[j], row[j + 1]) + 1)
            diagonal, row[j + 1] = row[j + 1], best
    return row[len(b)]


def knapsack(weights, values, room):
    best = [[0] * (room + 1) for _ in range(len(weights) + 1)]
    for i in range(1, len(weights) + 1):
        weight, above, row = weights[i - 1], best[i - 1], best[i]
        for w in range(room + 1):
            row[w] = max(above[w], above[w - weight] + values[i - 1]) if weight <= w else above[w]
    return best[len(weights)][room]


def count_words(text):
    counts = {}
    for word in text.split():
        counts[word] = counts[word] + 1 if word in counts else 1
    return len(counts) * 1000000 + max(counts.values())


def tree(n, seed):
    """In three lists, which is the quickest form in both."""
    keys, left, right, state, height = [seed], [0], [0], seed, 1
    for _ in range(n):
        state = state * 48271 % 2147483647
        node, depth = 0, 1
        while keys[node] != state:
            side = left if state < keys[node] else right
            if not side[node]:
                side[node] = len(keys)
                keys.append(state)
                left.append(0)
                right.append(0)
            node, depth = side[node], depth + 1
        height = max(height, depth)
    return height
