// RUN: sutra-opt %s --split-input-file -p 'vsa-to-softmux' | filecheck %s

// Nothing here can fail, loop or spoil a gradient, so there is no mask.
// CHECK-LABEL: func.func @crisp
// CHECK-NEXT: %square = vsa.mul %n, %n
// CHECK-NEXT: %r = softmux.pick %c, %square, %n
// CHECK-NEXT: %s = softmux.pick %c, %n, %r
// CHECK-NEXT: func.return %s
func.func @crisp(%c: !vsa.bool, %n: !vsa.int) -> !vsa.int {
  %r = vsa.if %c : !vsa.int {
    %square = vsa.mul %n, %n : !vsa.int
    vsa.yield %square
  } else {
    vsa.yield %n
  }
  %s = vsa.choose %c, %n, %r : !vsa.int
  func.return %s : !vsa.int
}

// A fuzzy arm is reached unless its weight is 0.
// CHECK-LABEL: func.func @fuzzy
// CHECK-NEXT: %[[ONE:.*]] = vsa.constant 1.0
// CHECK-NEXT: %reach = vsa.compare "lt", %t, %[[ONE]]
// CHECK-NEXT: %[[BAD:.*]] = kleene.and %reach, %bad
// CHECK-NEXT: vsa.fail "bad", %[[BAD]]
// CHECK-NEXT: %r = softmux.blend %t, %x, %y
// CHECK-NEXT: softmux.select %x, %y, %r, %x
func.func @fuzzy(%t: !vsa.truth, %bad: !vsa.bool, %x: !vsa.number, %y: !vsa.number) -> !vsa.number {
  %r = vsa.if %t : !vsa.number {
    vsa.yield %x
  } else {
    vsa.fail "bad", %bad
    vsa.yield %y
  }
  %s = vsa.select %x, %y, %r, %x : !vsa.number
  func.return %s : !vsa.number
}

// A sum and a constant rotation cannot make a gradient NaN. A root and a cosine can.
// CHECK-LABEL: func.func @gates
// CHECK-NEXT: %sum = vsa.add %x, %x
// CHECK-NEXT: %[[SAFE:.*]] = softmux.gate %c, %sum
// CHECK-NEXT: vsa.math "sqrt", %[[SAFE]]
// CHECK-NEXT: %role = vsa.embed
// CHECK-NEXT: %bound = vsa.bind %role, %v
// CHECK-NEXT: %[[GATED:.*]] = softmux.gate %c, %bound
// CHECK-NEXT: vsa.similarity %[[GATED]], %role
func.func @gates(%c: !vsa.bool, %x: !vsa.number, %v: !vsa.vector) -> (!vsa.number, !vsa.number) {
  %r, %s = vsa.if %c : !vsa.number, !vsa.number {
    %sum = vsa.add %x, %x : !vsa.number
    %root = vsa.math "sqrt", %sum : !vsa.number
    %role = vsa.embed "role" : !vsa.vector
    %bound = vsa.bind %role, %v : !vsa.vector
    %cosine = vsa.similarity %bound, %role : !vsa.number
    vsa.yield %root, %cosine
  } else {
    vsa.yield %x, %x
  }
  func.return %r, %s : !vsa.number, !vsa.number
}

// CHECK-LABEL: func.func @no_gradient
// CHECK-NOT: softmux.gate
func.func @no_gradient(%c: !vsa.bool, %n: !vsa.int) -> !vsa.number {
  %x = vsa.convert %n : !vsa.number
  %r = vsa.if %c : !vsa.number {
    %root = vsa.math "sqrt", %x : !vsa.number
    vsa.yield %root
  } else {
    vsa.yield %x
  }
  func.return %r : !vsa.number
}

// The host still calls @spin without a mask.
// CHECK-LABEL: func.func private @spin.reached(%more: !vsa.bool, %reach: !vsa.bool) attributes {sutra.reached}
// CHECK-NEXT: vsa.while
// CHECK-NEXT: %[[TEST:.*]] = kleene.and %reach, %more
// CHECK-NEXT: vsa.yield %[[TEST]]
// CHECK-LABEL: func.func @spin(%more: !vsa.bool) {
// CHECK-NEXT: %[[ALWAYS:.*]] = vsa.constant 1
// CHECK-NEXT: func.call @spin.reached(%more, %[[ALWAYS]])
// CHECK-LABEL: func.func @caller
// CHECK-NEXT: func.call @spin.reached(%d, %c)
func.func @spin(%more: !vsa.bool) {
  vsa.while () test {
    vsa.yield %more
  } do {
    vsa.yield
  }
  func.return
}
func.func @caller(%c: !vsa.bool, %d: !vsa.bool) {
  vsa.if %c {
    func.call @spin(%d) : (!vsa.bool) -> ()
    vsa.yield
  } else {
    vsa.yield
  }
  func.return
}
