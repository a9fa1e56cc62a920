export const euclid = (a: number, b: number): number => (b === 0 ? a : euclid(b, a % b));

export const fib = (n: number): number => (n < 2 ? n : fib(n - 1) + fib(n - 2));

export function ackermann(m: number, n: number): number {
  if (m === 0) return n + 1;
  return ackermann(m - 1, n === 0 ? 1 : ackermann(m, n - 1));
}

export function collatz(n: number): number {
  let steps = 0;
  for (; n !== 1; steps++) n = n % 2 === 0 ? n / 2 : 3 * n + 1;
  return steps;
}

export function prime(n: number): boolean {
  for (let d = 2; d * d <= n; d++) {
    if (n % d === 0) return false;
  }
  return n > 1;
}

export function powmod(base: number, exponent: number, modulus: number): number {
  let result = 1;
  while (exponent > 0) {
    if (exponent & 1) result = (result * base) % modulus;
    base = (base * base) % modulus;
    exponent >>= 1;
  }
  return result;
}

export const digitsum = (n: number): number => (n === 0 ? 0 : (n % 10) + digitsum(Math.floor(n / 10)));

export function kadane(xs: number[]): number {
  let best = -Infinity;
  let here = 0;
  for (const x of xs) {
    here = Math.max(x, here + x);
    best = Math.max(best, here);
  }
  return best;
}

export function bisect(xs: number[], wanted: number): number {
  let [low, high] = [0, xs.length - 1];
  while (low <= high) {
    const middle = (low + high) >>> 1;
    if (xs[middle] === wanted) return middle;
    if (xs[middle] < wanted) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}

function merge(a: number[], b: number[]): number[] {
  const merged: number[] = [];
  let [i, j] = [0, 0];
  while (i < a.length && j < b.length) merged.push(a[i] <= b[j] ? a[i++] : b[j++]);
  return [...merged, ...a.slice(i), ...b.slice(j)];
}

export function mergesort(xs: number[]): number[] {
  if (xs.length < 2) return xs;
  const half = xs.length >> 1;
  return merge(mergesort(xs.slice(0, half)), mergesort(xs.slice(half)));
}
