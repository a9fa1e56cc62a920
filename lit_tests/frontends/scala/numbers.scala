// RUN: sutra-opt %s | filecheck %s

// An Int wraps at 32 bits.
// CHECK-LABEL: func.func @add
// CHECK: %[[SUM:.*]] = vsa.add %a, %b : !vsa.int
// CHECK-NEXT: %[[UP:.*]] = vsa.shift_left %[[SUM]], %[[SPARE:.*]] : !vsa.int
// CHECK-NEXT: vsa.shift_right %[[UP]], %[[SPARE]]
def add(a: Int, b: Int): Int = a + b

// A Long needs no wrapping, and an Int widens to it for nothing.
// CHECK-LABEL: func.func @scale
// CHECK-NEXT: %[[PRODUCT:.*]] = vsa.mul %a, %b : !vsa.int
// CHECK-NEXT: func.return %[[PRODUCT]]
def scale(a: Long, b: Int) = a * b

// The division is of Ints; only its result widens.
// CHECK-LABEL: func.func @ratio
// CHECK: vsa.fail {{.*}}/ by zero
// CHECK: vsa.quot %a, %b
// CHECK: vsa.convert {{.*}}!vsa.number
def ratio(a: Int, b: Int): Double = a / b
