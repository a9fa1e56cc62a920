// RUN: sutra-opt %s --split-input-file -p 'cse' | filecheck %s

// CHECK-LABEL: func.func @repeats
// CHECK-NEXT: %a = vsa.add %n, %n
// CHECK-NEXT: vsa.fail "first", %c
// CHECK-NEXT: %x = func.call @apart(%c)
// CHECK-NEXT: vsa.if %c
// CHECK-NEXT: vsa.yield %a
// CHECK-NEXT: } else {
// CHECK-NEXT: vsa.yield %x
func.func @repeats(%n: !vsa.int, %c: !vsa.bool) -> !vsa.int {
  %a = vsa.add %n, %n : !vsa.int
  vsa.fail "first", %c
  %x = func.call @apart(%c) : (!vsa.bool) -> !vsa.int
  %r = vsa.if %c : !vsa.int {
    %b = vsa.add %n, %n : !vsa.int
    vsa.fail "second", %c
    vsa.yield %b
  } else {
    %y = func.call @apart(%c) : (!vsa.bool) -> !vsa.int
    vsa.yield %y
  }
  func.return %r : !vsa.int
}

// CHECK-LABEL: func.func @apart
// CHECK-NEXT: vsa.constant 0.0
// CHECK-NEXT: vsa.constant -0.0
// CHECK-NEXT: vsa.new_stack
// CHECK-NEXT: vsa.new_stack
// CHECK-NEXT: vsa.if
// CHECK-NEXT: vsa.constant 1
// CHECK: } else {
// CHECK-NEXT: vsa.constant 1
func.func @apart(%c: !vsa.bool) -> !vsa.int {
  %plus = vsa.constant 0.0 : !vsa.number
  %minus = vsa.constant -0.0 : !vsa.number
  %s = vsa.new_stack : !vsa.stack<!vsa.int>
  %t = vsa.new_stack : !vsa.stack<!vsa.int>
  %r = vsa.if %c : !vsa.int {
    %a = vsa.constant 1 : !vsa.int
    vsa.yield %a
  } else {
    %b = vsa.constant 1 : !vsa.int
    vsa.yield %b
  }
  func.return %r : !vsa.int
}

// A cell's regions stay closed.
// CHECK-LABEL: func.func @cell
// CHECK-NEXT: %yes = vsa.constant 1
// CHECK-NEXT: softhalt.cell
// CHECK-NEXT: %again = vsa.constant 1
func.func @cell(%n: !vsa.int) -> !vsa.int {
  %yes = vsa.constant 1 : !vsa.bool
  %r = softhalt.cell %yes state (%n) test (%i) {
    %again = vsa.constant 1 : !vsa.bool
    softhalt.yield %again
  } step (%running, %i) {
    softhalt.yield %i
  }
  func.return %r : !vsa.int
}
