// RUN: sutra-opt %s --split-input-file -p hoist-constants,verify-purity | filecheck %s

// Equal constants are shared, only what a function reads is stored, and a plain number stays in its op.
// CHECK-LABEL: func.func @sutra.init
// CHECK-NEXT: %cat = tensor_op.embed "cat"
// CHECK-NEXT: %twice = tensor_op.add %cat, %cat
// CHECK-NEXT: tensor_op.define "twice", %twice
// CHECK-NEXT: func.return
// CHECK-LABEL: func.func @first
// CHECK-NEXT: %twice = tensor_op.global "twice"
// CHECK-NEXT: %sum = tensor_op.add %v, %twice
// CHECK-NEXT: %half = tensor_op.constant 0.5
// CHECK-LABEL: func.func @second
// CHECK-NEXT: tensor_op.global "twice"
// CHECK-NEXT: func.return
func.func @first(%v: !tensor_op.dense<real, 1>) -> !tensor_op.dense<real, 1> {
  %cat = tensor_op.embed "cat" : !tensor_op.dense<real, 1>
  %twice = tensor_op.add %cat, %cat : !tensor_op.dense<real, 1>
  %sum = tensor_op.add %v, %twice : !tensor_op.dense<real, 1>
  %half = tensor_op.constant 0.5 : !tensor_op.dense<real>
  %mean = tensor_op.mul %sum, %half : !tensor_op.dense<real, 1>
  func.return %mean : !tensor_op.dense<real, 1>
}
func.func @second() -> !tensor_op.dense<real, 1> {
  %0 = tensor_op.embed "cat" : !tensor_op.dense<real, 1>
  %1 = tensor_op.add %0, %0 : !tensor_op.dense<real, 1>
  func.return %1 : !tensor_op.dense<real, 1>
}

// -----

// 0.0 and -0.0 are two constants.
// CHECK-LABEL: func.func @zeros
// CHECK-NEXT: tensor_op.global "zero"
// CHECK-NEXT: tensor_op.global "zero_2"
func.func @zeros() -> (!tensor_op.dense<f64>, !tensor_op.dense<f64>) {
  %0 = tensor_op.constant 0.0 : !tensor_op.dense<f64>
  %1 = tensor_op.constant -0.0 : !tensor_op.dense<f64>
  func.return %0, %1 : !tensor_op.dense<f64>, !tensor_op.dense<f64>
}

// -----

// What depends on a trainable is computed on each call. A global that nothing reads is not stored.
// CHECK-LABEL: func.func @sutra.init
// CHECK-NEXT: tensor_op.embed "start"
// CHECK-NEXT: tensor_op.parameter "weights"
// CHECK-NEXT: tensor_op.define "weights"
// CHECK-NEXT: func.return
// CHECK-LABEL: func.func @trained
// CHECK-NEXT: %w = tensor_op.global "weights"
// CHECK-NEXT: tensor_op.norm %w
func.func @sutra.init() {
  %start = tensor_op.embed "start" : !tensor_op.dense<real, 1>
  tensor_op.define "unread", %start
  %weights = tensor_op.parameter "weights", %start : !tensor_op.dense<real, 1>
  tensor_op.define "weights", %weights
  func.return
}
func.func @trained() -> !tensor_op.dense<real, 1> {
  %w = tensor_op.global "weights" : !tensor_op.dense<real, 1>
  %norm = tensor_op.norm %w : !tensor_op.dense<real, 1>
  func.return %norm : !tensor_op.dense<real, 1>
}

// -----

// A constant is ready before the initialiser calls the function that reads it, or right after what it needs.
// CHECK-LABEL: func.func @sutra.init
// CHECK-NEXT: %word = tensor_op.embed "word"
// CHECK-NEXT: tensor_op.define "word"
// CHECK-NEXT: %made = func.call @make()
// CHECK-NEXT: %negated = tensor_op.math "neg", %made
// CHECK-NEXT: tensor_op.define "negated"
// CHECK-NEXT: func.call @use()
func.func @sutra.init() {
  %made = func.call @make() : () -> !tensor_op.dense<real, 1>
  tensor_op.define "made", %made
  %used = func.call @use() : () -> !tensor_op.dense<real, 1>
  func.return
}
func.func private @make() -> !tensor_op.dense<real, 1> {
  %word = tensor_op.embed "word" : !tensor_op.dense<real, 1>
  func.return %word : !tensor_op.dense<real, 1>
}
func.func @use() -> !tensor_op.dense<real, 1> {
  %made = tensor_op.global "made" : !tensor_op.dense<real, 1>
  %negated = tensor_op.math "neg", %made : !tensor_op.dense<real, 1>
  func.return %negated : !tensor_op.dense<real, 1>
}

// -----

// A loop stays, even if all that it is given is constant. What it computes from a given constant moves.
// CHECK-LABEL: func.func @sutra.init
// CHECK: %limit = tensor_op.mul
// CHECK-LABEL: func.func @loop
// CHECK:      tensor_op.loop %always state (%int9) test (%i) {
// CHECK-NEXT:   %limit = tensor_op.global "limit"
// CHECK-NEXT:   tensor_op.compare "lt", %i, %limit
func.func @loop() -> !tensor_op.dense<i64> {
  %always = tensor_op.constant 1 : !tensor_op.dense<bool>
  %n = tensor_op.constant 9 : !tensor_op.dense<i64>
  %last = tensor_op.loop %always state (%n) given (%n) test (%i, %side) {
    %limit = tensor_op.mul %side, %side : !tensor_op.dense<i64>
    %more = tensor_op.compare "lt", %i, %limit : !tensor_op.dense<bool>
    tensor_op.yield %more
  } step (%running, %j, %unused) {
    %twice = tensor_op.add %j, %j : !tensor_op.dense<i64>
    tensor_op.yield %twice
  }
  func.return %last : !tensor_op.dense<i64>
}

// -----

// A million copies are not stored, and neither is an outer product. What is small again after them is.
// CHECK-LABEL: func.func @large
// CHECK:      %cells = tensor_op.ragged_repeat 1000000,
// CHECK-NEXT: %outer = tensor_op.mul %column, %row
// CHECK-NEXT: func.return
func.func @large() -> (!tensor_op.ragged<!tensor_op.dense<i64>>, !tensor_op.dense<real, 2>, !tensor_op.dense<real, 1>) {
  %zero = tensor_op.constant 0 : !tensor_op.dense<i64>
  %cells = tensor_op.ragged_repeat 1000000, %zero : !tensor_op.ragged<!tensor_op.dense<i64>>
  %v = tensor_op.embed "v" : !tensor_op.dense<real, 1>
  %column = tensor_op.unsqueeze -1, %v : !tensor_op.dense<real, 2>
  %row = tensor_op.unsqueeze -2, %v : !tensor_op.dense<real, 2>
  %outer = tensor_op.mul %column, %row : !tensor_op.dense<real, 2>
  %sums = tensor_op.reduce "sum", -1, %outer : !tensor_op.dense<real, 1>
  func.return %cells, %outer, %sums : !tensor_op.ragged<!tensor_op.dense<i64>>, !tensor_op.dense<real, 2>, !tensor_op.dense<real, 1>
}

// -----

// Without optimisation, only embeddings, literals and rotations move.
// CHECK-LABEL: func.func @unoptimised
// CHECK-NEXT: %cat = tensor_op.global "cat"
// CHECK-NEXT: %rotation = tensor_op.global "rotation"
// CHECK-NEXT: tensor_op.linear %cat, %rotation
builtin.module attributes {sutra.options = {optimize = 0}} {
  func.func @unoptimised() -> !tensor_op.dense<real, 1> {
    %cat = tensor_op.embed "cat" : !tensor_op.dense<real, 1>
    %drawn = tensor_op.haar 0, "role:cat" : !tensor_op.dense<f64, 2>
    %rotation = tensor_op.cast %drawn : !tensor_op.dense<real, 2>
    %bound = tensor_op.linear %cat, %rotation : !tensor_op.dense<real, 1>
    func.return %bound : !tensor_op.dense<real, 1>
  }
}

// -----

// With nothing to move, no initialiser is made.
// CHECK:      builtin.module {
// CHECK-NEXT: func.func @nothing
func.func @nothing(%v: !tensor_op.dense<real, 1>) -> !tensor_op.dense<real, 1> {
  func.return %v : !tensor_op.dense<real, 1>
}
