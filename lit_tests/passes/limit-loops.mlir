// RUN: sutra-opt %s --split-input-file -p 'limit-loops{capacity=8}' | filecheck %s

// CHECK-LABEL: func.func @grows
// CHECK-NEXT: %[[ENTRY:.*]] = vsa.length %s
// CHECK-NEXT: %[[CAPACITY:.*]] = vsa.constant 8
// CHECK-NEXT: %room = vsa.max %[[ENTRY]], %[[CAPACITY]]
// CHECK: %[[LENGTH:.*]] = vsa.length %longer
// CHECK-NEXT: %[[FULL:.*]] = vsa.compare "gt", %[[LENGTH]], %room
// CHECK-NEXT: vsa.fail "this text grew past the capacity of 8 characters; raise it with --capacity", %[[FULL]]
func.func @grows(%s: !vsa.text, %c: !vsa.bool) -> !vsa.text {
  %r = vsa.while (%s) test (%t) {
    vsa.yield %c
  } do (%t) {
    %longer = vsa.concat %t, %s : !vsa.text
    vsa.yield %longer
  }
  func.return %r : !vsa.text
}

// The concatenation does not feed back into itself.
// CHECK-LABEL: func.func @bounded
// CHECK-NOT: vsa.fail
// CHECK: func.return
func.func @bounded(%s: !vsa.text, %c: !vsa.bool) -> !vsa.text {
  %r = vsa.while (%s) test (%t) {
    vsa.yield %c
  } do (%t) {
    %twice = vsa.concat %s, %s : !vsa.text
    vsa.yield %twice
  }
  func.return %r : !vsa.text
}

// -----

// CHECK-LABEL: func.func @counted
// CHECK-NEXT: %[[ZERO:.*]] = vsa.constant 0
// CHECK-NEXT: vsa.while (%[[ZERO]])
// CHECK: } do (%[[STEPS:.*]]) {
// CHECK-NEXT: %[[MOST:.*]] = vsa.constant 100
// CHECK-NEXT: %[[OVER:.*]] = vsa.compare "ge", %[[STEPS]], %[[MOST]]
// CHECK-NEXT: vsa.fail "this loop did not end within 100 steps; raise the limit with --max-steps", %[[OVER]]
builtin.module attributes {sutra.options = {max_steps = 100}} {
  func.func @counted(%c: !vsa.bool) {
    vsa.while () test {
      vsa.yield %c
    } do {
      vsa.yield
    }
    func.return
  }
}
