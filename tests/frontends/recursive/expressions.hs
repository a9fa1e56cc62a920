data Expr = Num Int | Neg Expr | Add Expr Expr | Let [Binding] Expr | Var String
data Binding = Binding { name :: String, value :: Expr }
double :: Expr -> Expr
double (Num n) = Num (2 * n)
double (Neg e) = Neg (double e)
double (Add a b) = Add (double a) (double b)
double (Var v) = Var v
double (Let bs e) = Let [b { value = double (value b) } | b <- bs] (double e)
