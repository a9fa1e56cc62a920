object Algorithms {
  def euclid(a: Int, b: Int): Int = if (b == 0) a else euclid(b, a % b)

  def fib(n: Int): Int = if (n < 2) n else fib(n - 1) + fib(n - 2)

  def ackermann(m: Int, n: Int): Int = (m, n) match {
    case (0, _) => n + 1
    case (_, 0) => ackermann(m - 1, 1)
    case _ => ackermann(m - 1, ackermann(m, n - 1))
  }

  def collatz(n: Long): Int = {
    def go(n: Long, steps: Int): Int = if (n == 1) steps else go(if (n % 2 == 0) n / 2 else 3 * n + 1, steps + 1)
    go(n, 0)
  }

  def prime(n: Int): Boolean = n > 1 && (2 to math.sqrt(n).toInt).forall(n % _ != 0)

  def powmod(base: Long, exponent: Long, modulus: Long): Long =
    if (exponent == 0) 1
    else {
      val half = powmod(base * base % modulus, exponent / 2, modulus)
      if (exponent % 2 == 1) half * base % modulus else half
    }

  def digitsum(n: Int): Int = n.toString.map(_.asDigit).sum

  def kadane(xs: List[Int]): Int = xs.tail.scanLeft(xs.head)((here, x) => x max here + x).max

  def bisect(xs: Array[Int], wanted: Int): Int = {
    var (low, high) = (0, xs.length - 1)
    while (low <= high) {
      val middle = (low + high) >>> 1
      if (xs(middle) == wanted) return middle
      if (xs(middle) < wanted) low = middle + 1 else high = middle - 1
    }
    -1
  }

  private def merge(a: List[Int], b: List[Int]): List[Int] = (a, b) match {
    case (Nil, _) => b
    case (_, Nil) => a
    case (x :: xs, y :: ys) => if (x <= y) x :: merge(xs, b) else y :: merge(a, ys)
  }

  def mergesort(xs: List[Int]): List[Int] =
    if (xs.length < 2) xs
    else {
      val (left, right) = xs.splitAt(xs.length / 2)
      merge(mergesort(left), mergesort(right))
    }
}
