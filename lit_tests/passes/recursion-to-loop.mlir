// RUN: sutra-opt %s --split-input-file -p 'recursion-to-loop{max_depth=50},dce' | filecheck %s

// A tail call is a plain loop: no program counter, and the unchanged %step is not state.
// CHECK-LABEL: func.func @tail
// CHECK-NEXT: %[[LAST:.*]] = vsa.while (%n) test (%[[N:[^,]*]]) {
// CHECK-NEXT: %done = vsa.compare "lt", %[[N]], %step
// CHECK-NEXT: vsa.not %done
// CHECK: } do (%[[M:.*]]) {
// CHECK-NEXT: %less = vsa.sub %[[M]], %step
// CHECK-NEXT: vsa.yield %less
// CHECK-NEXT: }
// CHECK-NEXT: func.return %[[LAST]]
func.func @tail(%n: !vsa.int, %step: !vsa.int) -> !vsa.int {
  %done = vsa.compare "lt", %n, %step : !vsa.bool
  %r = vsa.if %done : !vsa.int {
    vsa.yield %n
  } else {
    %less = vsa.sub %n, %step : !vsa.int
    %rest = func.call @tail(%less, %step) : (!vsa.int, !vsa.int) -> !vsa.int
    vsa.yield %rest
  }
  func.return %r : !vsa.int
}

// An int product may be regrouped, so it is accumulated on the way down.
// CHECK-LABEL: func.func @factorial
// CHECK-NEXT: %[[ONE:.*]] = vsa.constant 1
// CHECK-NEXT: vsa.while (%n, %[[ONE]])
// CHECK-NOT: stack
// CHECK: } do (%[[N:.*]], %[[TOTAL:.*]]) {
// CHECK: vsa.mul %[[TOTAL]], %[[N]]
// CHECK-NOT: stack
func.func @factorial(%n: !vsa.int) -> !vsa.int {
  %one = vsa.constant 1 : !vsa.int
  %more = vsa.compare "gt", %n, %one : !vsa.bool
  %r = vsa.if %more : !vsa.int {
    %less = vsa.sub %n, %one : !vsa.int
    %rest = func.call @factorial(%less) : (!vsa.int) -> !vsa.int
    %product = vsa.mul %n, %rest : !vsa.int
    vsa.yield %product
  } else {
    vsa.yield %one
  }
  func.return %r : !vsa.int
}

// A float sum may not. Only %x is live across the call, so there is one stack.
// CHECK-LABEL: func.func @float_sum
// CHECK: vsa.new_stack : !vsa.stack<!vsa.number>
// CHECK-NEXT: vsa.while
// CHECK: vsa.fail "this recursion is more than 50 calls deep; raise the limit with --max-depth"
// CHECK: %[[STACK:.*]] = vsa.write_frame
// CHECK: %[[X:.*]] = vsa.read_frame %[[STACK]]
// CHECK: %sum = vsa.add %[[X]], %
// CHECK-NOT: func.call
func.func @float_sum(%x: !vsa.number, %n: !vsa.int) -> !vsa.number {
  %one = vsa.constant 1 : !vsa.int
  %more = vsa.compare "gt", %n, %one : !vsa.bool
  %r = vsa.if %more : !vsa.number {
    %less = vsa.sub %n, %one : !vsa.int
    %square = vsa.mul %x, %x : !vsa.number
    %rest = func.call @float_sum(%square, %less) : (!vsa.number, !vsa.int) -> !vsa.number
    %sum = vsa.add %x, %rest : !vsa.number
    vsa.yield %sum
  } else {
    vsa.yield %x
  }
  func.return %r : !vsa.number
}

// Mutual tail calls share one loop, which has no stack.
// CHECK-LABEL: func.func private @even.loop
// CHECK-NEXT: vsa.while
// CHECK-NOT: stack
// CHECK-LABEL: func.func @even(
// CHECK: func.call @even.loop
// CHECK-LABEL: func.func @odd(
// CHECK: func.call @even.loop
func.func @even(%n: !vsa.int) -> !vsa.bool {
  %zero = vsa.constant 0 : !vsa.int
  %done = vsa.compare "eq", %n, %zero : !vsa.bool
  %r = vsa.if %done : !vsa.bool {
    vsa.yield %done
  } else {
    %rest = func.call @odd(%n) : (!vsa.int) -> !vsa.bool
    vsa.yield %rest
  }
  func.return %r : !vsa.bool
}
func.func @odd(%n: !vsa.int) -> !vsa.bool {
  %two = vsa.constant 2 : !vsa.int
  %less = vsa.sub %n, %two : !vsa.int
  %rest = func.call @even(%less) : (!vsa.int) -> !vsa.bool
  func.return %rest : !vsa.bool
}

// CHECK-LABEL: func.func @not_recursive
// CHECK-NEXT: %r = func.call @factorial(%n)
// CHECK-NEXT: func.return %r
func.func @not_recursive(%n: !vsa.int) -> !vsa.int {
  %r = func.call @factorial(%n) : (!vsa.int) -> !vsa.int
  func.return %r : !vsa.int
}
