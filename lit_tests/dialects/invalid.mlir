// RUN: not sutra-opt %s --split-input-file 2>&1 | filecheck %s

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}expected two of
func.func @f(%a: !vsa.int, %b: !vsa.number) {
  %r = vsa.add %a, %b : !vsa.int
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}expected a result of type !vsa.int, got !vsa.number
func.func @f(%a: !vsa.int) {
  %r = vsa.add %a, %a : !vsa.number
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}the value does not fit !vsa.int
func.func @f() {
  %r = vsa.constant 1.5 : !vsa.int
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}there is no function 'sqrt' of !vsa.int
func.func @f(%a: !vsa.int) {
  %r = vsa.math "sqrt", %a : !vsa.int
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}expected one of eq, ne
func.func @f(%a: !vsa.int) {
  %r = vsa.compare "less", %a, %a : !vsa.bool
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}expected types that convert
func.func @f(%s: !vsa.text) {
  %r = vsa.convert %s : !vsa.int
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}expected at least one vector to bundle
func.func @f() {
  %r = vsa.bundle : !vsa.vector
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}expected an axis from 0 to 99, got 100
func.func @f(%v: !vsa.vector) {
  %r = vsa.axis 100, %v : !vsa.number
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}expected a list and an item of its type
func.func @f(%s: !vsa.text, %x: !vsa.number, %n: !vsa.int) {
  %r = vsa.set %s, %n, %x : !vsa.text
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}expected results that blend
func.func @f(%t: !vsa.truth, %n: !vsa.int) {
  %r = vsa.if %t : !vsa.int { vsa.yield %n } else { vsa.yield %n }
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}expected an arm with values of types
func.func @f(%c: !vsa.bool, %n: !vsa.int) {
  %r = vsa.if %c : !vsa.int { vsa.yield %n } else { vsa.yield %c }
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}expected a test that neither fails, loops nor calls
func.func @f(%c: !vsa.bool) {
  vsa.while () test { vsa.fail "no", %c vsa.yield %c } do { vsa.yield }
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}expected two of !vsa.bool or !vsa.truth
func.func @f(%c: !vsa.bool, %t: !vsa.truth) {
  %r = kleene.and %c, %t : !vsa.truth
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}expected two values of one type
func.func @f(%c: !vsa.bool, %n: !vsa.int) {
  %r = softmux.pick %c, %n, %c : !vsa.int
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}expected values that are not stacks
func.func @f(%c: !vsa.bool, %s: !vsa.stack<!vsa.int>) {
  %r = softmux.pick %c, %s, %s : !vsa.stack<!vsa.int>
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}expected two values of one type that blends
func.func @f(%t: !vsa.truth, %n: !vsa.int) {
  %r = softmux.blend %t, %n, %n : !vsa.int
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}expected n numbers, then n options
func.func @f(%x: !vsa.number) {
  %r = softmux.select %x, %x, %x : !vsa.number
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}expected a number, a truth, a vector or a tensor
func.func @f(%c: !vsa.bool, %n: !vsa.int) {
  %r = softmux.gate %c, %n : !vsa.int
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}expected a region with values of types (!vsa.bool), got ()
func.func @f(%c: !vsa.bool) {
  %r = softhalt.cell %c state (%c) test (%a) { softhalt.yield %a } step (%running, %b) { softhalt.yield }
  func.return
}

// -----

// CHECK: invalid.mlir:[[# @LINE + 2]]:3: error: {{.*}}Operation using value defined out of its IsolatedFromAbove parent
func.func @f(%c: !vsa.bool) {
  softhalt.cell %c state () test { softhalt.yield %c } step (%running) { softhalt.yield }
  func.return
}
