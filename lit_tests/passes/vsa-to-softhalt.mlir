// RUN: sutra-opt %s --split-input-file -p 'vsa-to-softhalt' | filecheck %s

// The mask leaves the test, the constant is repeated, and %bound is given.
// CHECK-LABEL: func.func @count
// CHECK: %r = softhalt.cell %reach state (%n) given (%bound) test (%i, %[[BOUND:.*]]) {
// CHECK-NEXT: %less = vsa.compare "lt", %i, %[[BOUND]]
// CHECK-NEXT: softhalt.yield %less
// CHECK-NEXT: } step (%running, %[[I:.*]], %{{.*}}) {
// CHECK-NEXT: %[[ONE:.*]] = vsa.constant 1
// CHECK-NEXT: %next = vsa.add %[[I]], %[[ONE]]
// CHECK-NEXT: softhalt.yield %next
func.func @count(%reach: !vsa.bool, %n: !vsa.int, %bound: !vsa.int) -> !vsa.int {
  %one = vsa.constant 1 : !vsa.int
  %r = vsa.while (%n) test (%i) {
    %less = vsa.compare "lt", %i, %bound : !vsa.bool
    %more = kleene.and %reach, %less : !vsa.bool
    vsa.yield %more
  } do (%i) {
    %next = vsa.add %i, %one : !vsa.int
    vsa.yield %next
  }
  func.return %r : !vsa.int
}

// A halted row starts no inner loop, here or in a callee.
// CHECK-LABEL: func.func @nested
// CHECK: } step (%[[RUNNING:.*]], %outer) {
// CHECK: softhalt.cell %[[RUNNING]] state (%outer)
// CHECK: func.call @callee(%[[RUNNING]])
func.func @nested(%c: !vsa.bool) -> !vsa.bool {
  %r = vsa.while (%c) test (%a) {
    vsa.yield %a
  } do (%outer) {
    %s = vsa.while (%outer) test (%b) {
      vsa.yield %b
    } do (%inner) {
      vsa.yield %inner
    }
    %always = vsa.constant 1 : !vsa.bool
    func.call @callee(%always) : (!vsa.bool) -> ()
    vsa.yield %s
  }
  func.return %r : !vsa.bool
}

// CHECK-LABEL: func.func private @callee
// CHECK-NEXT: func.return
func.func private @callee(%reach: !vsa.bool) attributes {sutra.reached} {
  func.return
}
