// RUN: sutra-opt %s --split-input-file --verify-diagnostics -p canonicalize | filecheck %s
// RUN: sutra-opt %s --split-input-file --verify-diagnostics -p tally-to-vsa | filecheck %s --check-prefix=VSA

// CHECK-LABEL: func.func @stays
// CHECK-NEXT: tally.clamp %x, %low, %high : !vsa.int
// VSA-LABEL: func.func @stays
// VSA-NEXT: %[[RAISED:.*]] = vsa.max %x, %low
// VSA-NEXT: vsa.min %[[RAISED]], %high
func.func @stays(%x: !vsa.int, %low: !vsa.int, %high: !vsa.int) -> !vsa.int {
  %y = tally.clamp %x, %low, %high : !vsa.int
  func.return %y : !vsa.int
}

// CHECK-LABEL: func.func @constants
// CHECK-NEXT: %[[NINE:.*]] = vsa.constant 9 : !vsa.int
// CHECK-NEXT: func.return %[[NINE]]
func.func @constants() -> !vsa.int {
  %x = vsa.constant 12 : !vsa.int
  %low = vsa.constant 0 : !vsa.int
  %high = vsa.constant 9 : !vsa.int
  %y = tally.clamp %x, %low, %high : !vsa.int
  func.return %y : !vsa.int
}

// CHECK-LABEL: func.func @one_bound
// CHECK-NEXT: func.return %bound
func.func @one_bound(%x: !vsa.int, %bound: !vsa.int) -> !vsa.int {
  %y = tally.clamp %x, %bound, %bound : !vsa.int
  func.return %y : !vsa.int
}

// -----

func.func @numbers(%x: !vsa.number) {
  // expected-error @+1 {{expected three ints, got !vsa.number}}
  %y = tally.clamp %x, %x, %x : !vsa.number
  func.return
}
