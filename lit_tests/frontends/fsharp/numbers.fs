// RUN: sutra-opt %s --pass-pipeline=inline | filecheck %s

// An int wraps at 32 bits.
// CHECK-LABEL: func.func @add
// CHECK: %[[SUM:.*]] = vsa.add %a, %b : !vsa.int
// CHECK-NEXT: %[[UP:.*]] = vsa.shift_left %[[SUM]], %[[SPARE:.*]] : !vsa.int
// CHECK-NEXT: vsa.shift_right %[[UP]], %[[SPARE]]
let add (a: int) (b: int) = a + b

// The product is taken first, and an int64 needs no wrapping.
// CHECK-LABEL: func.func @affine
// CHECK-NEXT: %[[PRODUCT:.*]] = vsa.mul %b, %x : !vsa.int
// CHECK-NEXT: %[[TOTAL:.*]] = vsa.add %a, %[[PRODUCT]] : !vsa.int
// CHECK-NEXT: func.return %[[TOTAL]]
let affine (a: int64) (b: int64) (x: int64) = a + b * x

// CHECK-LABEL: func.func @ratio
// CHECK: vsa.fail {{.*}}DivideByZeroException
// CHECK: vsa.fail {{.*}}OverflowException
// CHECK: vsa.quot %a, %b
let ratio (a: int) (b: int) = a / b
