// RUN: sutra-opt %s --split-input-file -p 'dce' | filecheck %s

// CHECK-LABEL: func.func @unused_loop
// CHECK-NEXT: func.return
func.func @unused_loop(%c: !vsa.bool) {
  vsa.while () test {
    vsa.yield %c
  } do {
    vsa.yield
  }
  func.return
}

// The loop can fail, so it stays. Its sum feeds only itself.
// CHECK-LABEL: func.func @failing_loop
// CHECK-NEXT: vsa.while (%c) test (%more) {
// CHECK: } do (%[[MORE:[^,]*]]) {
// CHECK-NEXT: vsa.fail "stop", %[[MORE]]
// CHECK-NEXT: vsa.yield %[[MORE]]
func.func @failing_loop(%c: !vsa.bool, %n: !vsa.int) {
  %s, %d = vsa.while (%n, %c) test (%sum, %more) {
    vsa.yield %more
  } do (%sum, %more) {
    vsa.fail "stop", %more
    %next = vsa.add %sum, %n : !vsa.int
    vsa.yield %next, %more
  }
  func.return
}

// CHECK-LABEL: func.func @calls_and_results
// CHECK-NEXT: func.call @failing_loop
// CHECK-NEXT: %b = vsa.if %c : !vsa.int {
// CHECK-NEXT: vsa.yield %n
// CHECK-NEXT: } else {
// CHECK-NEXT: vsa.yield %m
func.func @calls_and_results(%c: !vsa.bool, %n: !vsa.int, %m: !vsa.int) -> !vsa.int {
  func.call @unused_loop(%c) : (!vsa.bool) -> ()
  func.call @failing_loop(%c, %n) : (!vsa.bool, !vsa.int) -> ()
  %a, %b = vsa.if %c : !vsa.int, !vsa.int {
    %square = vsa.mul %n, %n : !vsa.int
    vsa.yield %square, %n
  } else {
    vsa.yield %n, %m
  }
  func.return %b : !vsa.int
}

// CHECK-LABEL: func.func @unused_given
// CHECK-NEXT: softhalt.cell %c state (%n) given (%c) test (%i, %more) {
func.func @unused_given(%c: !vsa.bool, %n: !vsa.int) -> !vsa.int {
  %r = softhalt.cell %c state (%n) given (%n, %c) test (%i, %unused, %more) {
    softhalt.yield %more
  } step (%running, %i, %unused, %more) {
    softhalt.yield %i
  }
  func.return %r : !vsa.int
}
