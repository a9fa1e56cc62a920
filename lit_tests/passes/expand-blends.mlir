// RUN: sutra-opt %s -p expand-blends | filecheck %s

// An arm runs, and so may fail, only where it has weight.
// CHECK-LABEL: func.func @numbers
// CHECK:       %[[FIRST:.*]] = vsa.compare "gt", %c,
// CHECK:       %[[SECOND:.*]] = vsa.compare "lt", %c,
// CHECK-NEXT:  vsa.if %[[FIRST]]
// CHECK-NEXT:    vsa.fail "first", %bad
// CHECK:       vsa.if %[[SECOND]]
// CHECK:       %[[BOTH:.*]] = vsa.and %[[FIRST]], %[[SECOND]]
// CHECK-NEXT:  vsa.if %[[BOTH]]
// CHECK:         vsa.mul
// CHECK:       } else {
// CHECK-NEXT:    vsa.choose %[[FIRST]]
func.func @numbers(%c: !vsa.truth, %a: !vsa.number, %b: !vsa.number, %bad: !vsa.bool) -> !vsa.number {
  %mixed = vsa.if %c : !vsa.number {
    vsa.fail "first", %bad
    vsa.yield %a
  } else {
    vsa.yield %b
  }
  func.return %mixed : !vsa.number
}

// CHECK-LABEL: func.func @texts
// CHECK:       vsa.while
// CHECK:         vsa.math "round"
// CHECK:       vsa.slice
func.func @texts(%c: !vsa.truth, %a: !vsa.text, %b: !vsa.text) -> !vsa.text {
  %mixed = vsa.if %c : !vsa.text {
    vsa.yield %a
  } else {
    vsa.yield %b
  }
  func.return %mixed : !vsa.text
}

// CHECK-LABEL: func.func @left_alone
// CHECK-NEXT:  vsa.if %c : !vsa.vector
// CHECK:       vsa.if %crisp : !vsa.int
func.func @left_alone(%c: !vsa.truth, %crisp: !vsa.bool, %v: !vsa.vector, %n: !vsa.int) -> (!vsa.vector, !vsa.int) {
  %mixed = vsa.if %c : !vsa.vector {
    vsa.yield %v
  } else {
    vsa.yield %v
  }
  %picked = vsa.if %crisp : !vsa.int {
    vsa.yield %n
  } else {
    vsa.yield %n
  }
  func.return %mixed, %picked : !vsa.vector, !vsa.int
}
