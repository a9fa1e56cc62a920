// RUN: sutra-opt %s -p canonicalize | filecheck %s

// CHECK-LABEL: func.func @both_arms
// CHECK-NEXT: %[[NOWHERE:.*]] = vsa.constant -1
// CHECK-NEXT: %[[I:.*]] = softmux.pick %c, %i, %[[NOWHERE]]
// CHECK-NEXT: %[[FIRST:.*]] = vsa.set %xs, %[[I]], %j
// CHECK-NEXT: %[[J:.*]] = softmux.pick %c, %[[NOWHERE]], %j
// CHECK-NEXT: %[[SECOND:.*]] = vsa.set %[[FIRST]], %[[J]], %i
// CHECK-NEXT: func.return %[[SECOND]]
func.func @both_arms(%c: !vsa.bool, %xs: !vsa.list<!vsa.int>, %i: !vsa.int, %j: !vsa.int) -> !vsa.list<!vsa.int> {
  %a = vsa.set %xs, %i, %j : !vsa.list<!vsa.int>
  %b = vsa.set %xs, %j, %i : !vsa.list<!vsa.int>
  %r = softmux.pick %c, %a, %b : !vsa.list<!vsa.int>
  func.return %r : !vsa.list<!vsa.int>
}

// The changed list is needed anyway.
// CHECK-LABEL: func.func @seen
// CHECK: softmux.pick %c, %a, %xs
func.func @seen(%c: !vsa.bool, %xs: !vsa.list<!vsa.int>, %i: !vsa.int) -> (!vsa.list<!vsa.int>, !vsa.list<!vsa.int>) {
  %a = vsa.set %xs, %i, %i : !vsa.list<!vsa.int>
  %r = softmux.pick %c, %a, %xs : !vsa.list<!vsa.int>
  func.return %r, %a : !vsa.list<!vsa.int>, !vsa.list<!vsa.int>
}
