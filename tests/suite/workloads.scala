import scala.collection.mutable

sealed trait Tree
case object Leaf extends Tree
case class Node(left: Tree, key: Int, right: Tree) extends Tree

object Workloads {
  def ranked(xs: List[Int]): List[Int] = xs.sortBy(_ / 10)

  def churn(xs: List[Int]): Int = {
    val places = xs.zipWithIndex.foldLeft(Map.empty[Int, Int]) { case (m, (x, i)) => if (m.contains(x)) m - x else m + (x -> i) }
    places.size + xs.map(x => places.getOrElse(x, 0) % 100).sum
  }

  def tally(xs: List[Int]): Long = {
    val text = new StringBuilder
    for (x <- xs) text.append("w").append(x).append(' ')
    val counts = mutable.Map.empty[String, Long]
    for (word <- text.toString.split(" ")) counts(word) = counts.getOrElse(word, 0L) + 1
    counts.values.map(count => count * count).sum
  }

  def groups(xs: List[Int]): Int = xs.distinct.groupBy(_ % 3).values.map(group => group.length * (group.head % 10)).sum

  def sieve(xs: List[Int]): Int = {
    val n = xs.length
    val composite = new Array[Boolean](n)
    for (i <- 2 until n if !composite(i); multiple <- 2 * i until n by i) composite(multiple) = true
    (2 until n).count(i => !composite(i))
  }

  def table(xs: List[Int]): Int = {
    val best = Array.ofDim[Int](xs.length + 1, 5)
    for ((x, i) <- xs.zipWithIndex; j <- 1 to 4) best(i + 1)(j) = best(i)(j) max (best(i)(j - 1) + x % 1000)
    best.last(4)
  }

  def search(xs: List[Int]): Int = {
    val (edges, seen, queue) = (xs.toVector, mutable.Set(0), mutable.Queue((0, 0)))
    var total = 0
    while (queue.nonEmpty) {
      val (node, depth) = queue.dequeue()
      total += depth
      for (next <- List(edges(node), 2 * node + 1, 2 * node + 2).map(_ % edges.length))
        if (seen.add(next)) queue.enqueue((next, depth + 1))
    }
    total
  }

  def insert(t: Tree, x: Int): Tree = t match {
    case Leaf => Node(Leaf, x, Leaf)
    case Node(left, key, right) =>
      if (x < key) Node(insert(left, x), key, right) else if (x > key) Node(left, key, insert(right, x)) else t
  }

  def size(t: Tree): Int = t match {
    case Leaf => 0
    case Node(left, _, right) => size(left) + 1 + size(right)
  }

  def tree(xs: List[Int]): Int = size(xs.foldLeft(Leaf: Tree)(insert))
}
