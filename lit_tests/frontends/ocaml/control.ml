(*
RUN: sutra-opt %s | filecheck %s

The right of && runs only where the left holds.
CHECK-LABEL: func.func private @divides
CHECK: %[[POSITIVE:.*]] = vsa.compare "gt", %a
CHECK-NEXT: vsa.if %[[POSITIVE]] : !vsa.bool {
CHECK: vsa.rem %b, %a
CHECK: } else {
*)
let divides a b = a > 0 && b mod a = 0

(*
A variant is a tag and its payloads. A match that covers every case cannot fail.
CHECK-LABEL: func.func private @area
CHECK-SAME: (%[[TAG:.*]]: !vsa.int, %r: !vsa.number)
CHECK: vsa.compare "eq", %[[TAG]]
CHECK-NOT: vsa.fail
CHECK: func.return
CHECK-LABEL: func.func private @radius
CHECK: vsa.fail "no pattern matches the value (Match_failure)"
*)
type shape = Circle of float | Dot
let area = function Circle r -> r *. r | Dot -> 0.
let radius = function Circle r -> r

(*
A ref is the state of a loop.
CHECK-LABEL: func.func private @total
CHECK: vsa.while
CHECK-NEXT: vsa.compare "le", %{{.*}}, %n
CHECK: } do (%i, %[[SUM:.*]]) {
CHECK-NEXT: %[[X:.*]] = vsa.convert %i : !vsa.number
CHECK-NEXT: vsa.add %[[SUM]], %[[X]]
*)
let total n =
  let sum = ref 0. in
  for i = 1 to n do sum := !sum +. float i done;
  !sum

(*
An exception that is caught is a branch, and one that is not is a failure.
CHECK-LABEL: func.func private @clipped
CHECK-NOT: vsa.fail
CHECK: vsa.if
CHECK-NOT: vsa.fail
CHECK-LABEL: func.func private @checked
CHECK: vsa.fail "exception Failure({{.*}}negative{{.*}})"
*)
let clipped x = try if x < 0. then raise Exit else x with Exit -> 0.
let checked x = if x < 0. then failwith "negative" else x
