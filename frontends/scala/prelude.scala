// The part of Scala's library that is supported. Each trait holds the methods of a built-in type.
// A name that starts with two underscores is in primitives.py. A parameter of type Zero[A] is given A's zero.

def println(x: A = ()) = __refuse("'println' (a compiled program has no I/O; return the text instead)")
def print(x: A) = __refuse("'print' (a compiled program has no I/O; return the text instead)")
def require(holds: Boolean, message: => A = "") = if (!holds) throw new IllegalArgumentException("requirement failed")
def assert(holds: Boolean, message: => A = "") = if (!holds) throw new AssertionError("assertion failed")
def identity(x: A) = x
def Nil = __list()
def ??? = throw new NotImplementedError("an implementation is missing")
object sys { def error(message: String) = throw new RuntimeException(message) }

def some(x: A) = Some(x)
def none = None
def emptyRange = __as("Vector", Nil)
def fixed(x: Double, places: Int) = {
  val (digits, exponent) = __decimal(x)
  __refuseIf(x.isNaN || exponent + places > 16, "formatting NaN, or more than 17 digits,")
  val dropped = 16 - exponent - places
  val unit = math.pow(10, dropped min 18).toLong
  val rounded = ((digits + unit / 2) / unit).toString
  val shown = "0" * (places + 1 - rounded.length) + rounded
  (if (x < 0 || 1 / x < 0) "-" else "") + shown.dropRight(places) + (if (places > 0) "." else "") + shown.takeRight(places)
}
def pad(s: String, flag: String, width: Int) = {
  val gap = width - s.length
  if (flag == "-") s + " " * gap
  else if (flag == "") " " * gap + s
  else if (s.startsWith("-")) "-" + "0" * gap + s.tail
  else "0" * gap + s
}

class Throwable(val getMessage: String = "")
class Error(m: String = "") extends Throwable(m)
class AssertionError(m: String = "") extends Error(m)
class NotImplementedError(m: String = "") extends Error(m)
class Exception(m: String = "") extends Throwable(m)
class RuntimeException(m: String = "") extends Exception(m)
class ArithmeticException(m: String = "") extends RuntimeException(m)
class IllegalArgumentException(m: String = "") extends RuntimeException(m)
class NumberFormatException(m: String = "") extends IllegalArgumentException(m)
class IllegalStateException(m: String = "") extends RuntimeException(m)
class NoSuchElementException(m: String = "") extends RuntimeException(m)
class UnsupportedOperationException(m: String = "") extends RuntimeException(m)
class MatchError(m: String = "") extends RuntimeException(m)
class IndexOutOfBoundsException(m: String = "") extends RuntimeException(m)
class ArrayIndexOutOfBoundsException(m: String = "") extends IndexOutOfBoundsException(m)
class StringIndexOutOfBoundsException(m: String = "") extends IndexOutOfBoundsException(m)

trait Any {
  def ->(other: B) = (this, other)
  def equals(other: B) = this == other
  def eq(other: B) = __same(this, other)
  def ne(other: B) = !__same(this, other)
}
trait Unit
trait SutraVector
trait Tuple {
  def swap = (this._2, this._1)
  def zipped = Zipped(this._1.zip(this._2))
}
case class Zipped(pairs: A) {
  def map(f: (A, B) => C) = pairs.map(pair => f(pair._1, pair._2))
  def foreach(f: (A, B) => C) = pairs.foreach(pair => f(pair._1, pair._2))
  def forall(p: (A, B) => C) = pairs.forall(pair => p(pair._1, pair._2))
  def exists(p: (A, B) => C) = pairs.exists(pair => p(pair._1, pair._2))
  def count(p: A => C) = pairs.count(p)
  def toList = pairs.toList
}
trait Ordered[A] {
  def <(that: A) = this.compare(that) < 0
  def >(that: A) = this.compare(that) > 0
  def <=(that: A) = this.compare(that) <= 0
  def >=(that: A) = this.compare(that) >= 0
}
case class Order(before: (A, A) => B) { def reverse = Order((a, b) => before(b, a)) }
object Ordering {
  def before(a: A, b: A) = __less(a, b)
  def reverse = Order((a, b) => __less(b, a))
  def by(key: A => B) = Order((a, b) => __less(key(a), key(b)))
  def Int = Ordering
  def Double = Ordering
  def String = Ordering
}
trait Function {
  def andThen(g: B => C) = (x: A) => g(this(x))
  def compose(g: B => C) = (x: A) => this(g(x))
}
trait Boolean { def unary_! = if (this) false else true }

trait Number {
  def unary_- = __math("neg", this)
  def unary_+ = this * 1
  def abs = __math("abs", this)
  def signum = if (this > 0) 1 else if (this < 0) -1 else 0
  def toInt = __convert(this, "Int")
  def toLong = __convert(this, "Long")
  def toDouble = __convert(this, "Double")
  def toChar = __convert(this, "Char")
}
trait Integral extends Number {
  def unary_~ = this ^ -1
  def compare(other: A) = if (this > other) 1 else if (this < other) -1 else 0
  def compareTo(other: A) = compare(other)
  def to(end: A, step: A = 1) = __as("Range", __range(this, end, step, true))
  def until(end: A, step: A = 1) = __as("Range", __range(this, end, step, false))
}
trait Int extends Integral {
  def toBinaryString = Integer.digits(toLong & 0xFFFFFFFFL, 2)
  def toHexString = Integer.digits(toLong & 0xFFFFFFFFL, 16)
}
trait Long extends Integral
trait Char extends Integral {
  def ascii = { __refuseIf(this > 127, "the class or case of a character outside ASCII"); this }
  def compare(other: A) = this - other
  def isDigit = ascii >= '0' & this <= '9'
  def isUpper = ascii >= 'A' & this <= 'Z'
  def isLower = ascii >= 'a' & this <= 'z'
  def isLetter = isUpper | isLower
  def isLetterOrDigit = isLetter | isDigit
  def isWhitespace = (ascii >= 9 & this <= 13) | (this >= 28 & this <= 32)
  def toUpper = if (isLower) (this - 32).toChar else this
  def toLower = if (isUpper) (this + 32).toChar else this
  def asDigit = if (isDigit) this - '0' else if (isLetter) toLower - 'a' + 10 else -1
}
trait Double extends Number {
  def isNaN = this != this
  def isInfinite = abs == 1.0 / 0
  def floor = __math("floor", this)
  def ceil = __math("ceil", this)
  def round = math.round(this)
  def toString =
    if (isNaN) "NaN"
    else (if (this < 0 || 1 / this < 0) "-" else "") + (if (isInfinite) "Infinity" else {
      val (digits, e) = __digits(this)
      val zeros = "0000000"
      if (e < -3 || e >= 7) digits.take(1) + "." + (digits + "0").slice(1, digits.length max 2) + "E" + e
      else if (e < 0) "0." + zeros.take(-e - 1) + digits
      else (digits + zeros).take(e + 1) + "." + (digits + zeros).slice(e + 1, digits.length max e + 2)
    })
}
object Int { def MaxValue = 2147483647; def MinValue = -2147483648 }
object Long { def MaxValue = 9223372036854775807L; def MinValue = -9223372036854775808L }
object Double {
  def MaxValue = 1.7976931348623157e308
  def MinValue = -1.7976931348623157e308
  def PositiveInfinity = 1.0 / 0
  def NegativeInfinity = -1.0 / 0
  def NaN = 0.0 / 0
}
object Integer {
  def MAX_VALUE = Int.MaxValue
  def MIN_VALUE = Int.MinValue
  def bitCount(n: Int) = __bitCount(n)
  def parseInt(s: String) = s.toInt
  def toBinaryString(n: Int) = n.toBinaryString
  def digits(n: Long, base: Int) = {
    var (rest, shown) = (n, "")
    do { shown = "0123456789abcdef".charAt((rest % base).toInt) + shown; rest /= base } while (rest > 0)
    shown
  }
}
object math {
  def Pi = 3.141592653589793
  def PI = Pi
  def E = 2.718281828459045
  def abs(x: A) = x.abs
  def min(a: A, b: A) = a min b
  def max(a: A, b: A) = a max b
  def signum(x: A) = __asItem(__list(x), if (x != x) x else x.signum)
  def round(x: Double) = (if (x - x.floor >= 0.5) x.floor + 1 else x.floor).toLong
  def rint(x: Double) = __math("round", x)
  def floor(x: Double) = x.floor
  def ceil(x: Double) = x.ceil
  def floorMod(a: A, b: A) = if (a % b != 0 && (a < 0) != (b < 0)) a % b + b else a % b
  def floorDiv(a: A, b: A) = if (a % b != 0 && (a < 0) != (b < 0)) a / b - 1 else a / b
  def pow(x: Double, y: Double) = if (y.isNaN || (x.abs == 1 && y.isInfinite)) Double.NaN else __pow(x, y)
  def atan2(y: Double, x: Double) = __atan2(y, x)
  def hypot(x: Double, y: Double) = sqrt(x * x + y * y)
  def sqrt(x: Double) = __math("sqrt", x)
  def exp(x: Double) = __math("exp", x)
  def log(x: Double) = __math("log", x)
  def log10(x: Double) = __math("log10", x)
  def sin(x: Double) = __math("sin", x)
  def cos(x: Double) = __math("cos", x)
  def tan(x: Double) = __math("tan", x)
  def asin(x: Double) = __math("asin", x)
  def acos(x: Double) = __math("acos", x)
  def atan(x: Double) = __math("atan", x)
  def tanh(x: Double) = __math("tanh", x)
  def toRadians(x: Double) = x * 0.017453292519943295
  def toDegrees(x: Double) = x * 57.29577951308232
}

sealed trait Option[A] {
  def rebuilt(items: B) = items.headOption
  def isEmpty = this match { case Some(_) => false; case _ => true }
  def isDefined = !isEmpty
  def nonEmpty = !isEmpty
  def get = getOrElse(throw new NoSuchElementException("None.get"))
  def getOrElse(other: => B) = this match { case Some(x) => x; case _ => other }
  def orElse(other: => B) = if (isEmpty) other else this
  def fold(empty: => B)(f: A => B) = this match { case Some(x) => f(x); case _ => empty }
  def map(f: A => B) = flatMap(x => Some(f(x)))
  def flatMap(f: A => B) = this match { case Some(x) => f(x); case _ => None }
  def collect(f: A => B) = flatMap(f)
  def flatten = flatMap(x => x)
  def filter(p: A => B) = if (exists(p)) this else None
  def exists(p: A => B) = fold(false)(p)
  def forall(p: A => B) = fold(true)(p)
  def contains(y: A) = exists(_ == y)
  def foreach(f: A => B): Unit = this match { case Some(x) => f(x); case _ => () }
  def toList = __items(this)
  def toSeq = toList
  def size = toList.size
  def sum = toList.sum
  def product = toList.product
  def count(p: A => B) = toList.count(p)
  def filterNot(p: A => B) = filter(x => !p(x))
  def foldLeft[B](zero: B)(f: (B, A) => B) = toList.foldLeft(zero)(f)
  def mkString = toList.mkString
  def toRight(left: => B) = this match { case Some(x) => Right(x); case _ => Left(left) }
}
case object None extends Option[Nothing]
case class Some[A](x: A) extends Option[A]
object Option { def apply(x: A) = Some(x); def empty[A]: Option[A] = None }

sealed trait Either[A, B] {
  def isLeft = fold(_ => true, _ => false)
  def isRight = !isLeft
  def right = RightProjection(this)
  def fold(f: A => C, g: B => C) = this match { case Left(a) => f(a); case Right(b) => g(b) }
}
case class RightProjection(e: A) {
  def flatMap(f: B => C) = e.fold(a => Left(a), f)
  def map(f: B => C) = flatMap(b => Right(f(b)))
  def toOption = e.fold(_ => None, b => Some(b))
  def getOrElse(other: => B) = toOption.getOrElse(other)
  def get = toOption.get
}
case class Left[A, B](a: A) extends Either[A, B]
case class Right[A, B](b: B) extends Either[A, B]

sealed trait Try[A] {
  def toOption = this match { case Success(x) => Some(x); case _ => None }
  def isSuccess = toOption.isDefined
  def isFailure = !isSuccess
  def getOrElse(other: => B) = toOption.getOrElse(other)
  def get = this match { case Success(x) => x; case Failure(e) => throw e }
  def map(f: A => B) = this match { case Success(x) => Try(f(x)); case Failure(e) => Failure(e) }
}
case class Success[A](value: A) extends Try[A]
case class Failure[A](exception: Throwable) extends Try[A]
object Try { def apply(body: => A) = try Success(body) catch { case e => Failure(e) } }

// What does not depend on the order of the items.
trait Iterable[A] {
  def size = __size(this)
  def isEmpty = size == 0
  def nonEmpty = size != 0
  def map(f: A => B) = for (x <- this) yield f(x)
  def filter(p: A => B) = __like(this, for (x <- __items(this) if p(x)) yield x)
  def filterNot(p: A => B) = filter(x => !p(x))
  def flatMap(f: A => B) = {
    var all = Nil
    for (x <- this) all = __concat(all, inOrder(f(x)))
    __like(this, all)
  }
  def inOrder(xs: B) = if (__isOrdered(xs) || !__isOrdered(this)) xs else __refuse("using a Map or a Set in order")
  def collect(f: A => B) = flatMap(f)
  def flatten = flatMap(x => x)
  def partition(p: A => B) = {
    var (yes, no) = (__slice(__items(this), 0, 0), __slice(__items(this), 0, 0))
    for (x <- this) if (p(x)) yes = yes :+ x else no = no :+ x
    (__like(this, yes), __like(this, no))
  }
  def ++(other: B) = __like(this, __concat(this, inOrder(other)))
  def position(p: A => B, from: Int) = {
    var i = from
    while (i < size && !p(__get(this, i))) i += 1
    if (i < size) i else -1
  }
  def exists(p: A => B) = position(p, 0) >= 0
  def forall(p: A => B) = !exists(x => !p(x))
  def contains(y: A) = exists(_ == y)
  def count(p: A => B) = { var n = 0; for (x <- this) if (p(x)) n += 1; n }
  def sum = { var total = __zero(this); for (x <- this) total += x; total }
  def product = { var total = __zero(this) + 1; for (x <- this) total *= x; total }
  def best(key: A => B, better: (B, B) => C, keyed: Boolean) = {
    if (isEmpty) throw new UnsupportedOperationException("empty collection")
    var winner = __get(this, 0)
    var (top, tied) = (key(winner), false)
    for (x <- __slice(__items(this), 1, size)) {
      val k = key(x)
      if (better(k, top)) { winner = x; top = k; tied = false } else if (k == top) tied = true
    }
    if (keyed && !__isOrdered(this)) __refuseIf(tied, "a tie that the order of hashes would settle")
    winner
  }
  def min = best(x => x, (a, b) => __less(a, b), false)
  def max = best(x => x, (a, b) => __less(b, a), false)
  def minBy(key: A => B) = best(key, (a, b) => __less(a, b), true)
  def maxBy(key: A => B) = best(key, (a, b) => __less(b, a), true)
  def groupBy(key: A => B) = {
    var groups = Map()
    for (x <- this) { val k = key(x); groups = groups.updated(k, groups.getOrElse(k, Nil) :+ x) }
    groups.mapValues(xs => __like(this, xs))
  }
  def converted(kind: String) = if (__isOrdered(this)) __as(kind, this) else __as("Shuffled", this)
  def toList = converted("List")
  def toVector = converted("Vector")
  def toIndexedSeq = converted("Vector")
  def toArray = converted("Array")
  def toSeq = converted("Seq")
  def toSet = { var all = __as("Set", __slice(__items(this), 0, 0)); for (x <- this) all = all + x; all }
  def toMap = {
    var all = __as("Map", __slice(__items(this), 0, 0))
    for ((k, v) <- this) all = all.updated(k, v)
    if (!__isOrdered(this)) __refuseIf(all.size < size, "a repeated key that the order of hashes would settle")
    all
  }
}

trait Sortable[A] extends Iterable[A] {
  def sortWith(before: (A, A) => B) = {
    val done = __sort(this, (a: A, b: A) => !before(b, a))
    if (!__isOrdered(this))
      for (i <- 1 until size)
        __refuseIf(!before(__get(done, i - 1), __get(done, i)) && __get(done, i - 1) != __get(done, i), "a tie that the order of hashes would settle")
    if (__isOrdered(this)) __like(this, done) else __as("Seq", done)
  }
  def sorted(order: B = Ordering) = sortWith((a, b) => order.before(a, b))
  def sortBy(key: A => B)(order: C = Ordering) = sortWith((a, b) => order.before(key(a), key(b)))
  def length = size
  def distinct = __like(this, __items(toSet))
}

trait Seq[A] extends Sortable[A] {
  def apply(i: Int) = { __checkIndex(this, i); __get(this, i) }
  def lift(i: Int) = if (i >= 0 && i < size) Some(__get(this, i)) else None
  def indices = 0 until size
  def head = if (isEmpty) throw new NoSuchElementException("head of empty list") else __get(this, 0)
  def last = if (isEmpty) throw new NoSuchElementException("last of empty list") else __get(this, size - 1)
  def tail = if (isEmpty) throw new UnsupportedOperationException("tail of empty list") else drop(1)
  def init = if (isEmpty) throw new UnsupportedOperationException("empty.init") else dropRight(1)
  def headOption = lift(0)
  def lastOption = lift(size - 1)
  def slice(from: Int, until: Int) = __like(this, __slice(this, from, until))
  def take(n: Int) = slice(0, n)
  def drop(n: Int) = slice(n, size)
  def takeRight(n: Int) = drop(size - (n max 0))
  def dropRight(n: Int) = take(size - (n max 0))
  def splitAt(n: Int) = (take(n), drop(n))
  def prefixLength(p: A => B) = { val i = position(x => !p(x), 0); if (i < 0) size else i }
  def takeWhile(p: A => B) = take(prefixLength(p))
  def dropWhile(p: A => B) = drop(prefixLength(p))
  def span(p: A => B) = splitAt(prefixLength(p))
  def reverse = __like(this, __reverse(this))
  def :+(x: B) = __like(this, __concat(this, __list(x)))
  def +:(x: B) = __like(this, __concat(__list(x), this))
  def updated(i: Int, x: B) = { __checkIndex(this, i); __like(this, __updated(this, i, x)) }
  def padTo(n: Int, x: B) = __like(this, __concat(this, __repeat(x, n - size)))
  def foreach(f: A => B): Unit = for (x <- this) f(x)
  def foldLeft[B](zero: B)(f: (B, A) => B) = { var total = zero; for (x <- this) total = f(total, x); total }
  def foldRight[B](zero: B)(f: (A, B) => B) = __reverse(this).foldLeft(zero)((total, x) => f(x, total))
  def fold[B](zero: B)(f: (B, B) => B) = foldLeft(zero)(f)
  def scanLeft[B](zero: B)(f: (B, A) => B) = {
    var (total, all) = (zero, __list(zero))
    for (x <- this) { total = f(total, x); all = all :+ total }
    __like(this, all)
  }
  def reduce(f: (A, A) => A) =
    if (isEmpty) throw new UnsupportedOperationException("empty.reduceLeft") else drop(1).foldLeft(__get(this, 0))(f)
  def reduceLeft(f: (A, A) => A) = reduce(f)
  def reduceRight(f: (A, A) => A) = __reverse(this).reduce((total, x) => f(x, total))
  def reduceOption(f: (A, A) => A) = if (isEmpty) None else Some(reduce(f))
  def indexWhere(p: A => B, from: Int = 0) = position(p, from max 0)
  def indexOf(y: A, from: Int = 0) = position(_ == y, from max 0)
  def lastIndexOf(y: A) = { val i = __reverse(this).indexOf(y); if (i < 0) i else size - 1 - i }
  def find(p: A => B) = lift(position(p, 0))
  def collectFirst(f: A => B) = { var found = None; exists(x => { found = f(x); found.isDefined }); found }
  def startsWith(other: B) = __slice(__items(this), 0, other.size) == __items(inOrder(other))
  def endsWith(other: B) = __slice(__items(this), size - other.size, size).startsWith(other)
  def sameElements(other: B) = __items(this) == __items(inOrder(other))
  def zip(other: B) = __like(this, for (i <- 0 until (size min inOrder(other).size)) yield (__get(this, i), __get(other, i)))
  def zipWithIndex = __like(this, for (i <- 0 until size) yield (__get(this, i), i))
  def unzip = (map(_._1), map(_._2))
  def transpose = {
    val width = if (isEmpty) 0 else head.size
    __refuseIf(exists(_.size != width), "transposing rows of different lengths")
    __like(this, for (j <- 0 until width) yield map(row => __get(row, j)))
  }
  def grouped(n: Int) = sliding(n, n)
  def sliding(n: Int, step: Int = 1) = {
    require(n > 0 && step > 0)
    __as("Iterator", for (i <- 0 until size by step if i == 0 || i - step + n < size) yield slice(i, i + n))
  }
  // The items that one of `other` is left to match, or those that none is.
  def matched(other: B, wanted: Boolean) = {
    var left = Map()
    for (y <- other) left = left.updated(y, left.getOrElse(y, 0) + 1)
    filter(x => { val n = left.getOrElse(x, 0); if (n > 0) left = left.updated(x, n - 1); (n > 0) == wanted })
  }
  def diff(other: B) = matched(other, false)
  def intersect(other: B) = matched(other, true)
  def mkString(start: String, separator: String, end: String) = start + joined(separator) + end
  def mkString(separator: String = "") = joined(separator)
  def joined(separator: String) = { var s = ""; for (x <- this) s += separator + x; s.drop(separator.length) }
}

trait List[A] extends Seq[A] {
  def ::(x: B) = __concat(__list(x), this)
  def :::(other: B) = __concat(other, this)
  def toSeq = this
  def map(f: A => B) = if (__embeds(f)) __embedAll(this) else for (x <- this) yield f(x)
  def toString = mkString("List(", ", ", ")")
}
trait Vector[A] extends Seq[A] { def toString = mkString("Vector(", ", ", ")") }
trait Range extends Seq[Int] {
  def rebuilt(items: B) = __as("Seq", items)
  def map(f: A => B) = __as("Vector", this).map(f)
}
object Range {
  def apply(start: Int, end: Int, step: Int = 1) = start.until(end, step)
}
// Only what uses up an iterator at once, and so cannot tell that it is not lazy.
trait Iterator[A] {
  def toList = __items(this)
  def toVector = __as("Vector", this)
  def toSeq = __as("Seq", this)
  def toSet = toList.toSet
  def size = toList.size
  def length = size
  def foreach(f: A => B) = toList.foreach(f)
  def foldLeft[B](zero: B)(f: (B, A) => B) = toList.foldLeft(zero)(f)
  def toArray = __as("Array", this)
  def map(f: A => B) = __as("Iterator", toList.map(f))
  def filter(p: A => B) = __as("Iterator", toList.filter(p))
  def count(p: A => B) = toList.count(p)
  def forall(p: A => B) = toList.forall(p)
  def exists(p: A => B) = toList.exists(p)
  def sum = toList.sum
  def max = toList.max
  def min = toList.min
  def mkString(separator: String = "") = toList.mkString(separator)
}

trait String extends Seq[Char] {
  def charAt(i: Int) = apply(i)
  def substring(from: Int, until: Int = size) =
    if (from < 0 || until > size || from > until) throw new StringIndexOutOfBoundsException("index out of range")
    else slice(from, until)
  def *(n: Int) = {
    var (all, wanted) = (this, size * n)
    while (all.size < wanted) all += all
    all.take(wanted)
  }
  def concat(other: String) = this + other
  def toCharArray = toArray
  def toUpperCase = map(_.toUpper)
  def toLowerCase = map(_.toLower)
  def capitalize = take(1).toUpperCase + drop(1)
  def trim = dropWhile(_ <= ' ').reverse.dropWhile(_ <= ' ').reverse
  def startsWith(other: String) = take(other.size) == other
  def endsWith(other: String) = takeRight(other.size) == other
  def stripPrefix(other: String) = if (startsWith(other)) drop(other.size) else this
  def stripSuffix(other: String) = if (endsWith(other)) dropRight(other.size) else this
  def indexOf(part: B, from: Int = 0) = {
    val wanted = part.toString
    var i = from max 0 min size
    while (i + wanted.size <= size && slice(i, i + wanted.size) != wanted) i += 1
    if (i + wanted.size <= size) i else -1
  }
  def lastIndexOf(part: B) = { val i = reverse.indexOf(part.toString.reverse); if (i < 0) i else size - i - part.toString.size }
  def contains(part: B) = indexOf(part) >= 0
  def compareTo(other: String) = {
    var i = 0
    while (i < size && i < other.size && __get(this, i) == __get(other, i)) i += 1
    if (i < size && i < other.size) __get(this, i) - __get(other, i) else size - other.size
  }
  def compare(other: String) = compareTo(other)
  def pieces(separator: String) = {
    __refuseIf(separator.isEmpty, "an empty separator")
    var (all, start, i) = (Nil, 0, 0)
    while (i < size)
      if (slice(i, i + separator.size) == separator) { all = all :+ slice(start, i); i += separator.size; start = i }
      else i += 1
    all :+ drop(start)
  }
  def replace(old: B, replacement: B) = pieces(old.toString).mkString(replacement.toString)
  def split(separator: Char) = withoutEmptyEnd(pieces(separator.toString))
  def split(pattern: String, limit: Int = 0) =
    if (__regexLiteral(pattern) != "" && limit == 0) withoutEmptyEnd(pieces(__regexLiteral(pattern)))
    else __regexSplit(__regex(pattern), this, limit).toArray
  def r = Regex(__regex(this), "whole")
  def matches(pattern: String) = pattern.r.found(this, "whole").isDefined
  def replaceAll(pattern: String, replacement: String) = pattern.r.replaceAllIn(this, replacement)
  def replaceFirst(pattern: String, replacement: String) = pattern.r.replaceFirstIn(this, replacement)
  def withoutEmptyEnd(all: B) = (if (isEmpty) all else all.reverse.dropWhile(_.isEmpty).reverse).toArray
  def toLong = {
    val digits = if (startsWith("-") || startsWith("+")) drop(1) else this
    var (total, valid) = (0L, digits.nonEmpty)
    for (c <- digits) {
      valid &= c.isDigit && total >= (Long.MinValue + (c - '0')) / 10
      total = total * 10 - (c - '0')
    }
    if (!valid || (total == Long.MinValue && !startsWith("-"))) invalid else if (startsWith("-")) total else -total
  }
  def toInt = { val n = toLong; if (n != n.toInt) invalid else n.toInt }
  def invalid = throw new NumberFormatException("For input string: \"" + this + "\"")
}

// `anchor` says how much of a text a pattern `case R(...)` must match.
case class Regex(automaton: A, anchor: String) {
  def unanchored = Regex(automaton, "anywhere")
  def matchOf(text: String, bounds: B) = Match(text, bounds, __regexGroupCount(automaton))
  def found(text: String, where: String) = {
    val bounds = __regexFirst(automaton, text, where)
    if (__regexBound(bounds, 0, 0) >= 0) Some(matchOf(text, bounds)) else None
  }
  def extracted(text: String) = matchOf(text, __regexFirst(automaton, text, anchor))
  def findFirstMatchIn(text: String) = found(text, "anywhere")
  def findFirstIn(text: String) = findFirstMatchIn(text).map(_.matched)
  def findPrefixOf(text: String) = found(text, "start").map(_.matched)
  def findAllMatchIn(text: String) = __as("Iterator", __regexEvery(automaton, text, -1).map(matchOf(text, _)))
  def findAllIn(text: String) = findAllMatchIn(text).map(_.matched)
  def split(text: String) = __regexSplit(automaton, text, 0).toArray
  def replaceFirstIn(text: String, template: String) = __regexSubstitute(automaton, text, __regexEvery(automaton, text, 1), template)
  def replaceAllIn(text: String, by: A) =
    if (__isText(by)) __regexSubstitute(automaton, text, __regexEvery(automaton, text, -1), by) else replaceEach(text, by)
  def replaceEach(text: String, f: A) = __regexReplace(text, __regexEvery(automaton, text, -1), (bounds: B) => {
    val made = f(matchOf(text, bounds))
    __refuseIf(made.exists(c => c == '$' || c == '\\'), "a '$' or a backslash in what a function gives as a replacement")
    made
  })
}
case class Match(source: String, bounds: A, groupCount: Int) {
  def start = __regexBound(bounds, 0, 0)
  def end = __regexBound(bounds, 0, 1)
  def matched = source.slice(start, end)
  def toString = matched
  def hasGroups(count: Int) = count == groupCount && start >= 0
  def subgroups = (1 to groupCount).toList.map(group(_))
  def group(number: Int) = {
    if (number < 0 || number > groupCount) throw new ArrayIndexOutOfBoundsException("no such group")
    __refuseIf(__regexBound(bounds, number, 0) < 0, "null, which a group that took no part gives,")
    source.slice(__regexBound(bounds, number, 0), __regexBound(bounds, number, 1))
  }
}

trait Mutable { def clone = __like(this, this) }
trait Array[A] extends Seq[A] with Mutable {
  def update(i: Int, x: A): Unit = { __checkIndex(this, i); __replace(this, __updated(this, i, x)) }
  def toSeq = __refuse("'toSeq' of an array, which shares its items,")
}
trait Buffer[A] extends Seq[A] with Mutable {
  def update(i: Int, x: A): Unit = { __checkIndex(this, i); __replace(this, __updated(this, i, x)) }
  def +=(x: A) = __replace(this, __concat(this, __list(__adds(this, x))))
  def ++=(xs: B) = { if (xs.nonEmpty) __adds(this, __get(xs, 0)); __replace(this, __concat(this, inOrder(xs))) }
  def -=(x: A) = { val i = indexOf(x); if (i >= 0) remove(i); this }
  def append(x: A): Unit = this += x
  def prepend(x: A): Unit = __replace(this, __concat(__list(__adds(this, x)), this))
  def remove(i: Int) = { val x = apply(i); __replace(this, __concat(__slice(this, 0, i), __slice(this, i + 1, size))); x }
  def clear(): Unit = __replace(this, __slice(this, 0, 0))
  def toSeq = __refuse("'toSeq' of a buffer, which shares its items,")
}
trait ArrayBuffer[A] extends Buffer[A]
trait ListBuffer[A] extends Buffer[A] { def result() = toList }
trait Queue[A] extends Buffer[A] {
  def enqueue(xs: A*): Unit = this ++= xs
  def dequeue() = { val x = head; remove(0); x }
}
trait StringBuilder extends Mutable {
  def append(x: A) = __replace(this, __concat(this, x.toString))
  def +=(x: Char) = append(x)
  def ++=(s: String) = append(s)
  def length = __size(this)
  def isEmpty = length == 0
  def nonEmpty = length != 0
  def toString = __text(__items(this))
  def result() = toString
}
object StringBuilder { def create(start: String = "") = __as("StringBuilder", start) }

// The order of these depends on hashes, so nothing that could show it is offered.
trait Unordered
trait Keyed extends Unordered { def frozen = __remove(this, -1) }
trait Shuffled[A] extends Sortable[A] with Unordered
trait Set[A] extends Iterable[A] with Keyed {
  def rebuilt(items: B) = __items(items).toSet
  def apply(x: A) = contains(x)
  def contains(x: A) = __slot(this, x) >= 0
  def +(x: A) = __put(this, __slot(this, x), x)
  def -(x: A) = __remove(this, __slot(this, x))
  def ++(other: B) = { var all = frozen; for (x <- __items(other)) all = all + x; all }
  def --(other: B) = { var rest = frozen; for (x <- __items(other)) rest = rest - x; rest }
  def diff(other: B) = this -- other
  def intersect(other: B) = __as("Set", __items(this).filter(x => other.contains(x)))
  def &(other: B) = intersect(other)
  def union(other: B) = this ++ other
  def |(other: B) = this ++ other
  def subsetOf(other: B) = forall(x => other.contains(x))
}
trait Map[K, V] extends Iterable[(K, V)] with Keyed {
  def rebuilt(items: B) = if (__isPair(items)) __as("Shuffled", items).toMap else __as("Shuffled", items)
  def get(key: K) = __items(this).lift(__slot(this, key)).map(_._2)
  def getOrElse(key: K, other: => V) = get(key).getOrElse(other)
  def apply(key: K) = getOrElse(key, throw new NoSuchElementException("key not found: " + key))
  def contains(key: K) = __slot(this, key) >= 0
  def updated(key: K, value: V) = __put(this, __slot(this, key), (key, value))
  def +(entry: (K, V)) = updated(entry._1, entry._2)
  def ++(other: B) = __items(other.toMap).foldLeft(frozen)(_ + _)
  def -(key: K) = __remove(this, __slot(this, key))
  def withDefaultValue(default: V) = WithDefault(this, __asItem(values, default))
  def keys = keySet
  def keySet = __keySet(this)
  def values = __as("Shuffled", __items(this).map(_._2))
  def mapValues(f: V => B) = __as("Map", __items(this).map(entry => (entry._1, f(entry._2))))
}
// Its entries are in the order given, but those of a map that is made from it are not.
trait ListMap[K, V] extends Seq[(K, V)] with Map[K, V] {
  def rebuilt(items: B) = if (__isPair(items)) __as("Shuffled", items).toMap else __as("Seq", items)
  def values = __as("Seq", __items(this).map(_._2))
}
case class WithDefault(entries: A, default: V) {
  def apply(key: K) = entries.getOrElse(key, default)
  def get(key: K) = entries.get(key)
  def contains(key: K) = entries.contains(key)
  def update(key: K, value: V) = entries.update(key, __asItem(__list(default), value))
  def updated(key: K, value: V) = WithDefault(entries.updated(key, __asItem(__list(default), value)), default)
  def +(entry: (K, V)) = updated(entry._1, entry._2)
  def size = entries.size
  def keys = entries.keys
  def values = entries.values
  def toList = entries.toList
  def toMap = this
  def toString = __refuse("writing out a Map")
}
trait HashSet[A] extends Set[A] with Mutable {
  def +=(x: A) = __replace(this, this + __adds(this, x))
  def -=(x: A) = __replace(this, this - x)
  def add(x: A) = { val before = size; this += x; size > before }
  def remove(x: A) = { val before = size; this -= x; size < before }
  def ++=(xs: B) = { for (x <- __items(xs)) this += x; this }
  def --=(xs: B) = { for (x <- __items(xs)) this -= x; this }
  def ++(xs: B) = clone ++= xs
  def --(xs: B) = clone --= xs
  def clear(): Unit = this --= this
  def clone = __as("HashSet", this)
}
trait HashMap[K, V] extends Map[K, V] with Mutable {
  def update(key: K, value: V): Unit = { __adds(this, (key, value)); __replace(this, updated(key, value)) }
  def put(key: K, value: V) = { val old = get(key); update(key, value); old }
  def remove(key: K) = { val old = get(key); this -= key; old }
  def +=(entry: (K, V)) = __replace(this, this + __adds(this, entry))
  def -=(key: K) = __replace(this, this - key)
  def getOrElseUpdate(key: K, other: => V) = getOrElse(key, { val value = other; update(key, value); value })
  def ++=(entries: B) = { for (entry <- __items(entries.toMap)) this += entry; this }
  def --=(keys: B) = { for (key <- __items(keys)) this -= key; this }
  def ++(entries: B) = clone ++= entries
  def clear(): Unit = this --= keySet
  def clone = __as("HashMap", this)
}

object List {
  def apply[A](xs: A*): List[A] = xs
  def empty[A]: List[A] = Nil
  def fill[A](n: Int)(x: => A): List[A] = __items(for (_ <- 0 until n) yield x)
  def tabulate[A](n: Int)(f: Int => A): List[A] = __items(for (i <- 0 until n) yield f(i))
  def range(start: Int, end: Int, step: Int = 1) = Range(start, end, step).toList
}
object Vector {
  def apply[A](xs: A*): Vector[A] = xs.toVector
  def empty[A]: Vector[A] = Nil.toVector
  def fill[A](n: Int)(x: => A): Vector[A] = List.fill(n)(x).toVector
  def fill[A](n: Int, m: Int)(x: => A): Vector[Vector[A]] = List.fill(n)(List.fill(m)(x).toVector).toVector
  def tabulate[A](n: Int)(f: Int => A): Vector[A] = List.tabulate(n)(f).toVector
  def tabulate[A](n: Int, m: Int)(f: (Int, Int) => A) = List.tabulate(n)(i => List.tabulate(m)(j => f(i, j)).toVector).toVector
}
object Array {
  def apply[A](xs: A*): Array[A] = xs.toArray
  def empty[A]: Array[A] = Nil.toArray
  def create[A](n: Int)(zero: Zero[A]) = { __refuseIf(n < 0, "a negative size"); __repeat(zero, n).toArray }
  def ofDim[A](n: Int)(zero: Zero[A]) = create(n)(zero)
  def ofDim[A](n: Int, m: Int)(zero: Zero[A]) = List.fill(n)(create(m)(zero)).toArray
  def fill[A](n: Int)(x: => A): Array[A] = List.fill(n)(x).toArray
  def fill[A](n: Int, m: Int)(x: => A): Array[Array[A]] = List.fill(n)(List.fill(m)(x).toArray).toArray
  def tabulate[A](n: Int)(f: Int => A): Array[A] = List.tabulate(n)(f).toArray
  def tabulate[A](n: Int, m: Int)(f: (Int, Int) => A) = List.tabulate(n)(i => List.tabulate(m)(j => f(i, j)).toArray).toArray
  def range(start: Int, end: Int, step: Int = 1) = Range(start, end, step).toArray
}
object Set { def apply[A](xs: A*): Set[A] = xs.toSet; def empty[A]: Set[A] = Nil.toSet }
object Map { def apply[K, V](xs: (K, V)*): Map[K, V] = xs.toMap; def empty[K, V]: Map[K, V] = Nil.toMap }
object ListMap {
  def apply[K, V](xs: (K, V)*) = { __refuseIf(xs.toMap.size < xs.size, "a repeated key in a ListMap"); __as("ListMap", xs) }
}
object ArrayBuffer {
  def apply[A](xs: A*): ArrayBuffer[A] = __as("ArrayBuffer", xs)
  def empty[A]: ArrayBuffer[A] = __as("ArrayBuffer", Nil)
  def create[A](): ArrayBuffer[A] = __as("ArrayBuffer", Nil)
}
object ListBuffer {
  def apply[A](xs: A*): ListBuffer[A] = __as("ListBuffer", xs)
  def empty[A]: ListBuffer[A] = __as("ListBuffer", Nil)
  def create[A](): ListBuffer[A] = __as("ListBuffer", Nil)
}
object Queue {
  def apply[A](xs: A*): Queue[A] = __as("Queue", xs)
  def empty[A]: Queue[A] = __as("Queue", Nil)
  def create[A](): Queue[A] = __as("Queue", Nil)
}
object HashSet {
  def apply[A](xs: A*): HashSet[A] = __as("HashSet", xs.toSet)
  def empty[A]: HashSet[A] = __as("HashSet", Nil)
  def create[A](): HashSet[A] = __as("HashSet", Nil)
}
object HashMap {
  def apply[K, V](xs: (K, V)*): HashMap[K, V] = __as("HashMap", xs.toMap)
  def empty[K, V]: HashMap[K, V] = __as("HashMap", Nil)
  def create[K, V](): HashMap[K, V] = __as("HashMap", Nil)
}
