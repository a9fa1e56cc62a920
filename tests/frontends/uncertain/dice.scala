object Sutra {
  @native def draw(scores: Seq[Double]): Int
  @native def draw_from[T](scores: Seq[Double], options: Seq[T]): T
  @native def flip(t: Double): Boolean
  @native def observe(condition: Boolean): Unit
  @native def chance(event: => Boolean): Double
  @native def chances[T](value: => T, values: Seq[T]): List[Double]
  @native def expected(value: => Double): Double
  @native def likeliest[T](value: => T): T
  @native def best_case[T](value: => T): T
  @native def log_evidence(work: => Unit): Double
}

object Main {
  import Sutra._

  def die(lean: Double): Int = 1 + draw(List(lean, 0, 0, 0, 0, 0))

  def high(): Int = {
    val a = die(0)
    observe(a + die(0) >= 10)
    a
  }

  def weather(): String = if (flip(0.2)) draw_from(Array(0.0, 0.0), Vector("rain", "snow")) else "sun"

  def adds(digits: List[Int]): Unit = {
    var carry = 0
    for (digit <- digits) {
      val column = die(0) + die(0) - 2 + carry
      observe(column % 6 == digit)
      carry = column / 6
    }
    observe(carry == 1)
  }

  def seven(lean: Double): Double = chance(die(lean) + die(lean) == 7)

  def answers(lean: Double, digits: List[Int]) = (
    seven(lean), expected(high()), log_evidence(adds(digits)),
    chances(weather(), List("sun", "rain")), likeliest((die(lean), "pips")), best_case(weather()))
}
