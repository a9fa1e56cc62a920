#[derive(Clone)]
enum Expr { Num(i64), Neg(Box<Expr>), Add(Box<Expr>, Box<Expr>), Let(Vec<Binding>, Box<Expr>), Var(String) }
#[derive(Clone)]
struct Binding { name: String, value: Expr }
fn scale(e: &mut Expr) {
    match e {
        Expr::Num(n) => *n *= 2,
        Expr::Neg(x) => scale(x),
        Expr::Add(a, b) => { scale(a); scale(b) }
        Expr::Let(bindings, body) => { for b in bindings.iter_mut() { scale(&mut b.value) } scale(body) }
        Expr::Var(_) => {}
    }
}
pub fn double(e: &Expr) -> Expr { let mut copy = e.clone(); scale(&mut copy); copy }
