type expr = Num of int | Neg of expr | Add of expr * expr | Let of binding list * expr | Var of string
and binding = { name : string; value : expr }
let rec double = function
  | Num n -> Num (2 * n) | Neg e -> Neg (double e) | Add (a, b) -> Add (double a, double b) | Var v -> Var v
  | Let (bs, e) -> Let (List.map (fun b -> { b with value = double b.value }) bs, double e)
