// RUN: sutra-opt %s -p 'cse,canonicalize,expand-queries,prob-to-worlds' | filecheck %s

// Two draws with equal scores are two outcomes. Of their four states, two are summed for the answer.
// CHECK-LABEL: func.func @differ
// CHECK-COUNT-2: worlds.outcomes 2, 0, %scores
// CHECK: worlds.merge "sum", 2
// CHECK-NOT: prob.
func.func @differ(%scores: !vsa.list<!vsa.number>) -> !vsa.number {
  %p = prob.query "chance" : !vsa.number {
    %a = prob.draw 2, %scores : !vsa.int
    %b = prob.draw 2, %scores : !vsa.int
    %differ = vsa.compare "ne", %a, %b : !vsa.bool
    vsa.yield %differ
  }
  func.return %p : !vsa.number
}

// A loop with a count from outside stays a loop. It carries the weights of the two parities in place of the parity.
// CHECK-LABEL: func.func @even
// CHECK: vsa.while
// CHECK: worlds.outcomes 2
// CHECK: %[[NEXT:.*]] = worlds.merge "sum", 2
// CHECK: vsa.yield %{{.*}}, %[[NEXT]]
// CHECK: vsa.fail "the observations cannot all hold
func.func @even(%t: !vsa.truth, %n: !vsa.int) -> !vsa.int {
  %zero = vsa.constant 0 : !vsa.int
  %one = vsa.constant 1 : !vsa.int
  %no = vsa.constant 0 : !vsa.bool
  %best = prob.query "likeliest" : !vsa.int {
    %last, %odd = vsa.while (%zero, %no) test (%i, %was) {
      %more = vsa.compare "lt", %i, %n : !vsa.bool
      vsa.yield %more
    } do (%j, %so_far) {
      %heads = prob.flip %t : !vsa.bool
      %now = vsa.xor %so_far, %heads : !vsa.bool
      %next = vsa.add %j, %one : !vsa.int
      vsa.yield %next, %now
    }
    prob.observe %odd
    vsa.yield %last
  }
  func.return %best : !vsa.int
}

// CHECK-LABEL: func.func @certain
// CHECK-NEXT: vsa.mul %x, %x
// CHECK-NEXT: func.return
func.func @certain(%x: !vsa.number) -> !vsa.number {
  %square = vsa.mul %x, %x : !vsa.number
  func.return %square : !vsa.number
}
