// RUN: sutra-opt %s --pass-pipeline=inline | filecheck %s

type Point = { X: float; Y: float }

type Shape =
    | Dot
    | Square of float

// A record is its fields, and a pipe leaves nothing behind.
// CHECK-LABEL: func.func @flip
// CHECK-NEXT: %[[Y:.*]] = vsa.math {{.*}}neg{{.*}}
// CHECK-NEXT: func.return %{{.*}}, %[[Y]]
let flip (p: Point) = { p with Y = p.Y |> (~-) }

// A union is a tag and the fields of its cases.
// CHECK-LABEL: func.func @area
// CHECK: vsa.if
// CHECK: vsa.mul
// CHECK-NOT: vsa.fail
let area shape =
    match shape with
    | Square side -> side * side
    | _ -> 0.0
