(*
RUN: sutra-opt %s | filecheck %s

x :: rest is an item and a slice.
CHECK-LABEL: func.func private @sum
CHECK: vsa.length %[[LIST:.*]] : !vsa.int
CHECK: %x = vsa.get %[[LIST]]
CHECK: %rest = vsa.slice %[[LIST]]
CHECK-NEXT: %[[OTHERS:.*]] = func.call @sum{{.*}}(%rest)
CHECK-NEXT: vsa.add %x, %[[OTHERS]]
*)
let rec sum = function [] -> 0. | x :: rest -> x +. sum rest

(*
Two names for one array are one value.
CHECK-LABEL: func.func private @mark
CHECK: vsa.fail "exception Invalid_argument({{.*}}index out of bounds{{.*}})"
CHECK-NEXT: %[[NEW:.*]] = vsa.set
CHECK-NEXT: func.return %[[NEW]]
*)
let mark (a : float array) i =
  let b = a in
  b.(i) <- 1.;
  a

(*
A record is its fields.
CHECK-LABEL: func.func private @mirror
CHECK-SAME: (%p_x: !vsa.number, %p_y: !vsa.number)
CHECK-NEXT: %[[X:.*]] = vsa.math "neg", %p_x
CHECK-NEXT: func.return %[[X]], %p_y
*)
type point = { x : float; y : float }
let mirror p = { p with x = -.p.x }

(*
A declared builtin is its op.
CHECK-LABEL: func.func private @tag
CHECK-NEXT: %[[ROLE:.*]] = vsa.embed "colour"
CHECK-NEXT: vsa.bind %[[ROLE]], %v
*)
external embed : string -> vector = "sutra.embed"
external bind : vector -> vector -> vector = "sutra.bind"
let tag v = bind (embed "colour") v
