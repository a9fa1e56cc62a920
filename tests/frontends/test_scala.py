"""What the Scala fixtures cannot show: entries, host values, batches, gradients and refusals."""

from pathlib import Path

import pytest
import torch

import sutra

EXAMPLES = Path(__file__).parent.parent.parent / "examples"


def compiled(source):
    return sutra.compile_source(source, language="scala")


@pytest.fixture(scope="module")
def library():
    return compiled("""
        import scala.io.Source
        case class Point(x: Double, y: Double)
        sealed trait Shape
        case class Rect(w: Int, h: Int) extends Shape
        case object Dot extends Shape
        object Geometry {
          def norm(p: Point) = math.sqrt(p.x * p.x + p.y * p.y)
          def area(s: Shape) = s match { case Rect(w, h) => w * h; case Dot => 0 }
          def cube(x: Double) = x * x * x
        }
        object Tools {
          def firstAbove(xs: Seq[Int], limit: Int) = xs.find(_ > limit)
          def clear(rows: Array[Array[Int]]) = { rows(0)(0) = 0; rows }
          def twice[A](x: A) = (x, x)
          def load() = Source.fromFile("data").mkString
          def main(args: Array[String]): Unit = println(load())
        }
    """)


def test_entries_take_and_give_host_values(library):
    assert library.call("norm", {"x": 3, "y": 4}) == library.call("Geometry.norm", {"x": 3, "y": 4}) == 5
    assert library.call("clear", [[1, 2], [3]]) == [[0, 2], [3]]
    assert library.call("twice", "a") == ("a", "a")


def test_batches(library):
    assert library.map("area", [{"Rect": [2, 3]}, "Dot", {"Rect": [65536, 65536]}]) == [6, 0, 0]
    assert library.map("firstAbove", [[1, 5], [], [9]], [2, 0, 9]) == [{"Some": 5}, "None", "None"]


def test_an_argument_must_fit_its_type(library):
    with pytest.raises(sutra.RunError, match="Int"):
        library.call("firstAbove", [1], 2**31)


def test_gradients(library):
    x = torch.tensor([1.0, 2.0], dtype=torch.float64, requires_grad=True)
    library.module.Geometry_cube(x).sum().backward()
    assert x.grad.tolist() == [3, 12]


def test_vector_builtins():
    assert sutra.compile(EXAMPLES / "scala/role_filler_record.scala").call("main") == "a doctor in Japan"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("def main() = println(1)", "no I/O"),
        ("import other.Tools.f\ndef main() = f(1)", "not in this file"),
        ("def main() = Stream.from(1).take(2).toList", "'Stream'"),
        ("def main() = List(1).view.map(_ + 1).head", "'view'"),
        ("def main() = { lazy val x = 1 / 0; 2 }", "a lazy val"),
        ("def main() = Future(1)", "'Future'"),
        ("def main() = BigInt(1)", "'BigInt'"),
        ("def main() = 1.5f", "Float"),
        ("def main() = { var x: Any = 1; x = 2.0; x }", "the type Any"),
        ("def main(): String = null", "null"),
        ("def main() = Set(5, 1, 9, 3, 7).toList.head", "order depends on hashes"),
        ("def main() = { var s = 0; for (x <- Set(1, 2)) s = s * 2 + x; s }", "order depends on hashes"),
        ("object A { implicit val o = Ordering[Int].reverse; def main() = List(1, 2).sorted }", "implicit Ordering"),
        ("class Box[T](val v: T)\ndef main() = (List(new Box(3), new Box(4)).head.v / 2, new Box(0.5).v)", "two types"),
        (
            "def rows[T](x: T) = List.fill(2)(ArrayBuffer[T]() += x)\ndef main() = (rows(0.5), rows(3).head(0) / 2)",
            "two types",
        ),
        ("def main() = List(1)(0.5)", "expected Int for 'i', got Double"),
        ("def main() = List(1, , 2)", "syntax error"),
        ("class C(n: Int) { var v = 0; def n(k: Int) = k }\ndef main() = new C(1).v", "a method both named 'n'"),
        ("object A { var n = 1; def n(): Int = 2 }\ndef main() = A.n()", "a method both named 'n'"),
        ("def main() = { total = 1; 2 }", "'total'"),
        ("def main() = { val me = this; me.size }", "'this' is used outside"),
        ("case class A(n: Int)(n: Int)\ndef main() = A(1)(2).n", "two parameters named 'n'"),
    ],
)
def test_refused(source, message):
    with pytest.raises(sutra.CompileError, match=message) as refusal:
        compiled(source).call("main")
    assert refusal.value.location.line
