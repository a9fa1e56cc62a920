// RUN: sutra-opt %s --split-input-file -p 'thread-failures' | filecheck %s

// CHECK: sutra.failures = {{..}}"first", "{{.*}}thread-failures.mlir", {{.*}}], ["second", {{.*}}], ["in a tick",

// CHECK-LABEL: func.func @checks(%a: !vsa.bool, %b: !vsa.bool) -> !vsa.int attributes {sutra.fails}
// CHECK-NEXT: %[[FIRST:.*]] = vsa.constant 1
// CHECK-NEXT: %[[SECOND:.*]] = vsa.constant 2
// CHECK-NEXT: %[[NONE:.*]] = vsa.constant 0
// CHECK-NEXT: %[[LATER:.*]] = softmux.pick %b, %[[SECOND]], %[[NONE]]
// CHECK-NEXT: %[[STATUS:.*]] = softmux.pick %a, %[[FIRST]], %[[LATER]]
// CHECK-NEXT: func.return %[[STATUS]]
func.func @checks(%a: !vsa.bool, %b: !vsa.bool) {
  vsa.fail "first", %a
  vsa.fail "second", %b
  func.return
}

// A failure before the loop keeps it from starting, and one inside ends it.
// CHECK-LABEL: func.func @loop(%c: !vsa.bool) -> !vsa.int attributes {sutra.fails}
// CHECK-NEXT: %[[BEFORE:.*]] = func.call @checks(%c, %c)
// CHECK: %[[FINE:.*]] = vsa.compare "eq", %[[BEFORE]]
// CHECK: %[[AFTER:.*]] = vsa.while (%{{.*}}) test (%[[INSIDE:.*]]) {
// CHECK: %[[STILL:.*]] = vsa.compare "eq", %[[INSIDE]]
// CHECK-NEXT: %[[MORE:.*]] = kleene.and %[[STILL]], %c
// CHECK-NEXT: kleene.and %[[FINE]], %[[MORE]]
// CHECK: %[[FAILED:.*]] = vsa.compare "ne", %[[BEFORE]]
// CHECK-NEXT: softmux.pick %[[FAILED]], %[[BEFORE]], %[[AFTER]]
func.func @loop(%c: !vsa.bool) {
  func.call @checks(%c, %c) : (!vsa.bool, !vsa.bool) -> ()
  vsa.while () test {
    vsa.yield %c
  } do {
    vsa.fail "in a tick", %c
    vsa.yield
  }
  func.return
}

// CHECK-LABEL: func.func @cannot_fail(%n: !vsa.int) -> !vsa.int {
// CHECK-NEXT: func.return %n
func.func @cannot_fail(%n: !vsa.int) -> !vsa.int {
  func.return %n : !vsa.int
}
