// What this pass accepts is in hoist_constants.mlir, which runs it on each result.
// RUN: not sutra-opt %s --split-input-file -p verify-purity 2>&1 | filecheck %s

func.func @main() -> !vsa.int {
  // CHECK: :[[# @LINE + 1]]:3: error: 'vsa.constant' is not a tensor op
  %one = vsa.constant 1 : !vsa.int
  func.return %one : !vsa.int
}

// -----

// CHECK: :[[# @LINE + 1]]:1: error: 'func.func' takes a !vsa.int, which is not a tensor type
func.func @main(%n: !vsa.int) {
  func.return
}

// -----

func.func @main() -> !tensor_op.dense<real, 1> {
  // CHECK: :[[# @LINE + 1]]:3: error: 'tensor_op.embed' needs the host
  %cat = tensor_op.embed "cat" : !tensor_op.dense<real, 1>
  func.return %cat : !tensor_op.dense<real, 1>
}

// -----

func.func @main(%c: !tensor_op.dense<bool>) {
  tensor_op.loop %c state () test {
    // CHECK: :[[# @LINE + 1]]:5: error: 'tensor_op.gaussian' needs the host
    %drawn = tensor_op.gaussian 0, "key", [] : !tensor_op.dense<f64>
    %more = tensor_op.compare "lt", %drawn, %drawn : !tensor_op.dense<bool>
    tensor_op.yield %more
  } step (%running) {
    tensor_op.yield
  }
  func.return
}

// -----

func.func @main() -> !tensor_op.dense<real, 1> {
  // CHECK: :[[# @LINE + 1]]:3: error: 'tensor_op.global' reads 'missing', which the initialiser has not defined
  %v = tensor_op.global "missing" : !tensor_op.dense<real, 1>
  func.return %v : !tensor_op.dense<real, 1>
}

// -----

// CHECK: :[[# @LINE + 1]]:1: error: 'tensor_op.eye' stands outside any function
%eye = tensor_op.eye : !tensor_op.dense<real, 2>
