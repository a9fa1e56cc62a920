// RUN: sutra-opt %s --split-input-file --verify-diagnostics

func.func @f(%a: !vsa.int, %b: !vsa.number) {
  // expected-error @+1 {{expected two of}}
  %r = vsa.add %a, %b : !vsa.int
  func.return
}

// -----

func.func @f(%a: !vsa.int) {
  // expected-error @+1 {{expected a result of type !vsa.int, got !vsa.number}}
  %r = vsa.add %a, %a : !vsa.number
  func.return
}

// -----

func.func @f() {
  // expected-error @+1 {{the value does not fit !vsa.int}}
  %r = vsa.constant 1.5 : !vsa.int
  func.return
}

// -----

func.func @f(%a: !vsa.int) {
  // expected-error @+1 {{there is no function 'sqrt' of !vsa.int}}
  %r = vsa.math "sqrt", %a : !vsa.int
  func.return
}

// -----

func.func @f(%a: !vsa.int) {
  // expected-error @+1 {{expected one of eq, ne}}
  %r = vsa.compare "less", %a, %a : !vsa.bool
  func.return
}

// -----

func.func @f(%s: !vsa.text) {
  // expected-error @+1 {{expected types that convert}}
  %r = vsa.convert %s : !vsa.int
  func.return
}

// -----

func.func @f() {
  // expected-error @+1 {{expected at least one vector to bundle}}
  %r = vsa.bundle : !vsa.vector
  func.return
}

// -----

func.func @f(%v: !vsa.vector) {
  // expected-error @+1 {{expected an axis from 0 to 99, got 100}}
  %r = vsa.axis 100, %v : !vsa.number
  func.return
}

// -----

func.func @f(%s: !vsa.text, %x: !vsa.number, %n: !vsa.int) {
  // expected-error @+1 {{expected a list and an item of its type}}
  %r = vsa.set %s, %n, %x : !vsa.text
  func.return
}

// -----

func.func @f(%t: !vsa.truth, %n: !vsa.int) {
  // expected-error @+1 {{expected results that blend}}
  %r = vsa.if %t : !vsa.int { vsa.yield %n } else { vsa.yield %n }
  func.return
}

// -----

func.func @f(%c: !vsa.bool, %n: !vsa.int) {
  // expected-error @+1 {{expected an arm with values of types}}
  %r = vsa.if %c : !vsa.int { vsa.yield %n } else { vsa.yield %c }
  func.return
}

// -----

func.func @f(%c: !vsa.bool) {
  // expected-error @+1 {{expected a test that neither fails, loops nor calls}}
  vsa.while () test { vsa.fail "no", %c vsa.yield %c } do { vsa.yield }
  func.return
}

// -----

func.func @f(%c: !vsa.bool, %t: !vsa.truth) {
  // expected-error @+1 {{expected two of !vsa.bool or !vsa.truth}}
  %r = kleene.and %c, %t : !vsa.truth
  func.return
}

// -----

func.func @f(%c: !vsa.bool, %n: !vsa.int) {
  // expected-error @+1 {{expected two values of one type}}
  %r = softmux.pick %c, %n, %c : !vsa.int
  func.return
}

// -----

func.func @f(%c: !vsa.bool, %s: !vsa.stack<!vsa.int>) {
  // expected-error @+1 {{expected values that are not stacks}}
  %r = softmux.pick %c, %s, %s : !vsa.stack<!vsa.int>
  func.return
}

// -----

func.func @f(%t: !vsa.truth, %n: !vsa.int) {
  // expected-error @+1 {{expected two values of one type that blends}}
  %r = softmux.blend %t, %n, %n : !vsa.int
  func.return
}

// -----

func.func @f(%x: !vsa.number) {
  // expected-error @+1 {{expected n numbers, then n options}}
  %r = softmux.select %x, %x, %x : !vsa.number
  func.return
}

// -----

func.func @f(%c: !vsa.bool, %n: !vsa.int) {
  // expected-error @+1 {{expected a number, a truth, a vector or a tensor}}
  %r = softmux.gate %c, %n : !vsa.int
  func.return
}

// -----

func.func @f(%c: !vsa.bool) {
  // expected-error @+1 {{expected a region with values of types (!vsa.bool), got ()}}
  %r = softhalt.cell %c state (%c) test (%a) { softhalt.yield %a } step (%running, %b) { softhalt.yield }
  func.return
}

// -----

func.func @f(%c: !vsa.bool) {
  // expected-error @+1 {{Operation using value defined out of its IsolatedFromAbove parent}}
  softhalt.cell %c state () test { softhalt.yield %c } step (%running) { softhalt.yield }
  func.return
}

// -----

func.func @f() {
  // expected-error @+1 {{the value does not fit !vsa.tensor<3>}}
  %r = vsa.constant [[[1.0]], [[1.0, 2.0]]] : !vsa.tensor<3>
  func.return
}

// -----

func.func @f(%n: !vsa.int) {
  // expected-error @+1 {{expected a 64-bit integer}}
  %r = vsa.repeat 9223372036854775808, %n : !vsa.list<!vsa.int>
  func.return
}

// -----

// expected-error @+1 {{expected a rank of 1 or more, got 0}}
func.func private @f(!vsa.tensor<0>)

// -----

// expected-error @+1 {{expected items of a type that is not a stack}}
func.func private @f(!vsa.list<!vsa.stack<!vsa.int>>)
