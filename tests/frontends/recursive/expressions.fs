type Expr = Num of int | Neg of Expr | Add of Expr * Expr | Let of Binding list * Expr | Var of string
and Binding = { name: string; value: Expr }
let rec double (e: Expr) =
    match e with
    | Num n -> Num(2 * n)
    | Neg e -> Neg(double e)
    | Add(a, b) -> Add(double a, double b)
    | Var v -> Var v
    | Let(bs, e) -> Let(List.map (fun b -> { b with value = double b.value }) bs, double e)
