from collections import Counter, deque


def ranked(xs: list[int]) -> list[int]:
    return sorted(xs, key=lambda x: x // 10)


def churn(xs: list[int]) -> int:
    places = {}
    for i, x in enumerate(xs):
        if places.pop(x, None) is None:
            places[x] = i
    return len(places) + sum(places.get(x, 0) % 100 for x in xs)


def arrivals(xs: list[int]) -> list[int]:
    present = {}
    for x in xs:
        if not present.pop(x, False):
            present[x] = True
    return list(present)


def tally(xs: list[int]) -> int:
    words = " ".join(f"w{x}" for x in xs).split()
    return sum(count * count for count in Counter(words).values())


def groups(xs: list[int]) -> int:
    by_rest = {}
    for x in dict.fromkeys(xs):
        by_rest.setdefault(x % 3, []).append(x)
    return sum(len(group) * (group[0] % 10) for group in by_rest.values())


def sieve(xs: list[int]) -> int:
    is_prime = [True] * len(xs)
    for i in range(2, len(xs)):
        if is_prime[i]:
            for multiple in range(2 * i, len(xs), i):
                is_prime[multiple] = False
    return sum(is_prime[2:])


def table(xs: list[int]) -> int:
    best = [[0] * 5 for _ in range(len(xs) + 1)]
    for i, x in enumerate(xs):
        for j in range(1, 5):
            best[i + 1][j] = max(best[i][j], best[i][j - 1] + x % 1000)
    return best[-1][4]


def search(xs: list[int]) -> int:
    depths, queue = {0: 0}, deque([0])
    while queue:
        node = queue.popleft()
        for following in [n % len(xs) for n in (xs[node], 2 * node + 1, 2 * node + 2)]:
            if following not in depths:
                depths[following] = depths[node] + 1
                queue.append(following)
    return sum(depths.values())


class Node:
    def __init__(self, key):
        self.key = key
        self.left = self.right = None


def insert(node, key):
    if node is None:
        return Node(key)
    if key < node.key:
        node.left = insert(node.left, key)
    elif key > node.key:
        node.right = insert(node.right, key)
    return node


def size(node):
    return 0 if node is None else size(node.left) + 1 + size(node.right)


def tree(xs: list[int]) -> int:
    root = None
    for x in xs:
        root = insert(root, x)
    return size(root)
