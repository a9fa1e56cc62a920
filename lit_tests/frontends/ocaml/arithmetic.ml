(*
RUN: sutra-opt %s | filecheck %s

An int wraps at 63 bits.
CHECK-LABEL: func.func private @add
CHECK: %[[SUM:.*]] = vsa.add %a, %b : !vsa.int
CHECK-NEXT: %[[UP:.*]] = vsa.shift_left %[[SUM]], %[[ONE:.*]] : !vsa.int
CHECK-NEXT: vsa.shift_right %[[UP]], %[[ONE]]
*)
let add a b = a + b

(*
Division checks its divisor, unless that is a constant.
CHECK-LABEL: func.func private @remainder
CHECK: %[[ZERO:.*]] = vsa.compare "eq", %b
CHECK-NEXT: vsa.fail "division by zero (Division_by_zero)", %[[ZERO]]
CHECK-NEXT: vsa.rem %a, %b
CHECK-LABEL: func.func private @half
CHECK-NOT: vsa.fail
CHECK: %[[HALF:.*]] = vsa.quot %a
CHECK-NEXT: func.return %[[HALF]]
*)
let remainder a b = a mod b
let half a = a / 2

(*
The operators imply the types, and the right operand comes first.
CHECK-LABEL: func.func private @norm
CHECK-NEXT: %[[YY:.*]] = vsa.mul %y, %y : !vsa.number
CHECK-NEXT: %[[XX:.*]] = vsa.mul %x, %x : !vsa.number
CHECK-NEXT: %[[S:.*]] = vsa.add %[[XX]], %[[YY]]
CHECK-NEXT: vsa.math "sqrt", %[[S]]
CHECK: func.func @norm(%x: !vsa.number, %y: !vsa.number) -> !vsa.number
*)
let norm x y = sqrt ((x *. x) +. (y *. y))

(*
Labels and defaults leave no trace.
CHECK-LABEL: func.func private @scale
CHECK-NEXT: %[[TWO:.*]] = vsa.constant 2.0
CHECK-NEXT: %[[SCALED:.*]] = vsa.mul %x, %[[TWO]]
CHECK-NEXT: vsa.add %[[SCALED]], %offset
*)
let scale ?(by = 2.) ~offset x = (x *. by) +. offset

(*
A generic function waits for arguments, and one that cannot be lowered is left out.
CHECK-NOT: @identity
CHECK-NOT: @greet
*)
let identity x = x
let greet () = print_endline "hello"
