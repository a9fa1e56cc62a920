// RUN: sutra-opt %s -p canonicalize | filecheck %s

// CHECK-LABEL: func.func @unchanging
// CHECK-NEXT: %last = softhalt.cell %c state (%n) given (%k) test (%i, %[[LOW:.*]]) {
// CHECK-NEXT: vsa.compare "gt", %i, %[[LOW]]
// CHECK: } step (%{{.*}}, %j, %[[BY:.*]]) {
// CHECK-NEXT: %next = vsa.sub %j, %[[BY]]
// CHECK-NEXT: softhalt.yield %next
// CHECK: func.return %last, %k
func.func @unchanging(%c: !vsa.bool, %n: !vsa.int, %k: !vsa.int) -> (!vsa.int, !vsa.int) {
  %same, %last = softhalt.cell %c state (%k, %n) test (%low, %i) {
    %more = vsa.compare "gt", %i, %low : !vsa.bool
    softhalt.yield %more
  } step (%running, %by, %j) {
    %next = vsa.sub %j, %by : !vsa.int
    softhalt.yield %by, %next
  }
  func.return %last, %same : !vsa.int, !vsa.int
}

// Two pieces of state are set to what they started as. The third is set to -0.0, which is another value.
// CHECK-LABEL: func.func @invariant
// CHECK: %[[SIGNED:.*]] = softhalt.cell %c state (%zero) given (%c) test
// CHECK: func.return %k, %zero, %[[SIGNED]]
func.func @invariant(%c: !vsa.bool, %k: !vsa.int) -> (!vsa.int, !vsa.number, !vsa.number) {
  %zero = vsa.constant 0.0 : !vsa.number
  %x, %y, %z = softhalt.cell %c state (%k, %zero, %zero) given (%k, %c) test (%a, %b, %d, %e, %more) {
    softhalt.yield %more
  } step (%running, %a, %b, %d, %again, %more) {
    %plus = vsa.constant 0.0 : !vsa.number
    %minus = vsa.constant -0.0 : !vsa.number
    softhalt.yield %again, %plus, %minus
  }
  func.return %x, %y, %z : !vsa.int, !vsa.number, !vsa.number
}

// A row that runs no tick keeps %n, so state that is set to another given value stays. So does state that is swapped.
// CHECK-LABEL: func.func @changing
// CHECK-NEXT: softhalt.cell %c state (%n, %k, %k) given (%k, %c)
func.func @changing(%c: !vsa.bool, %n: !vsa.int, %k: !vsa.int) -> (!vsa.int, !vsa.int, !vsa.int) {
  %x, %y, %z = softhalt.cell %c state (%n, %k, %k) given (%k, %c) test (%a, %b, %d, %e, %more) {
    softhalt.yield %more
  } step (%running, %a, %b, %d, %other, %more) {
    softhalt.yield %other, %d, %a
  }
  func.return %x, %y, %z : !vsa.int, !vsa.int, !vsa.int
}

// Nothing reads the square. The counter has no user outside either, but the total needs it.
// CHECK-LABEL: func.func @dead
// CHECK-NEXT: softhalt.cell %c state (%n, %n) given (%c)
// CHECK-NOT: vsa.mul
func.func @dead(%c: !vsa.bool, %n: !vsa.int) -> !vsa.int {
  %x, %y, %sum = softhalt.cell %c state (%n, %n, %n) given (%c) test (%a, %b, %d, %more) {
    softhalt.yield %more
  } step (%running, %square, %counter, %total, %more) {
    %squared = vsa.mul %square, %square : !vsa.int
    %counted = vsa.add %counter, %counter : !vsa.int
    %added = vsa.add %total, %counter : !vsa.int
    softhalt.yield %squared, %counted, %added
  }
  func.return %sum : !vsa.int
}

// The constant folds once it is inside.
// CHECK-LABEL: func.func @given
// CHECK-NEXT: softhalt.cell %c state (%n) given (%k) test (%i, %[[BOUND:.*]]) {
// CHECK-NEXT: vsa.compare "lt", %i, %[[BOUND]]
// CHECK: } step (%{{.*}}, %j, %[[BY:.*]]) {
// CHECK-NEXT: %next = vsa.add %j, %[[BY]]
func.func @given(%c: !vsa.bool, %n: !vsa.int, %k: !vsa.int) -> !vsa.int {
  %one = vsa.constant 1 : !vsa.int
  %last = softhalt.cell %c state (%n) given (%k, %one, %k, %c) test (%i, %a, %b, %bound, %unused) {
    %more = vsa.compare "lt", %i, %bound : !vsa.bool
    softhalt.yield %more
  } step (%running, %j, %by, %factor, %bound, %unused) {
    %scaled = vsa.mul %by, %factor : !vsa.int
    %next = vsa.add %j, %scaled : !vsa.int
    softhalt.yield %next
  }
  func.return %last : !vsa.int
}

// CHECK-LABEL: func.func @never_ticks
// CHECK-NEXT: %no = vsa.constant 0
// CHECK-NEXT: func.return %c, %no
func.func @never_ticks(%c: !vsa.bool) -> (!vsa.bool, !vsa.bool) {
  %no = vsa.constant 0 : !vsa.bool
  %unreached = softhalt.cell %no state (%c) test (%more) {
    softhalt.yield %more
  } step (%running, %more) {
    softhalt.yield %running
  }
  %unstarted = softhalt.cell %c state (%no) test (%more) {
    softhalt.yield %more
  } step (%running, %more) {
    softhalt.yield %running
  }
  func.return %unreached, %unstarted : !vsa.bool, !vsa.bool
}
