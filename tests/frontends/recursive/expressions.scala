sealed trait Expr
case class Num(n: Int) extends Expr
case class Neg(e: Expr) extends Expr
case class Add(a: Expr, b: Expr) extends Expr
case class Let(bindings: List[Binding], body: Expr) extends Expr
case class Var(name: String) extends Expr
case class Binding(name: String, value: Expr)
def double(e: Expr): Expr = e match {
  case Num(n) => Num(2 * n)
  case Neg(x) => Neg(double(x))
  case Add(a, b) => Add(double(a), double(b))
  case Let(bs, body) => Let(bs.map(b => Binding(b.name, double(b.value))), double(body))
  case other => other
}
