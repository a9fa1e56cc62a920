// What this pass accepts is in hoist_constants.mlir, which runs it on each result.
// RUN: sutra-opt %s --split-input-file -p verify-purity --verify-diagnostics

func.func @main() -> !vsa.int {
  // expected-error @+1 {{'vsa.constant' is not a tensor op}}
  %one = vsa.constant 1 : !vsa.int
  func.return %one : !vsa.int
}

// -----

// expected-error @+1 {{'func.func' takes a !vsa.int, which is not a tensor type}}
func.func @main(%n: !vsa.int) {
  func.return
}

// -----

func.func @main() -> !tensor_op.dense<real, 1> {
  // expected-error @+1 {{'tensor_op.embed' needs the host}}
  %cat = tensor_op.embed "cat" : !tensor_op.dense<real, 1>
  func.return %cat : !tensor_op.dense<real, 1>
}

// -----

func.func @main(%c: !tensor_op.dense<bool>) {
  tensor_op.loop %c state () test {
    // expected-error @+1 {{'tensor_op.gaussian' needs the host}}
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
  // expected-error @+1 {{'tensor_op.global' reads 'missing', which the initialiser has not defined}}
  %v = tensor_op.global "missing" : !tensor_op.dense<real, 1>
  func.return %v : !tensor_op.dense<real, 1>
}

// -----

// expected-error @+1 {{'tensor_op.eye' stands outside any function}}
%eye = tensor_op.eye : !tensor_op.dense<real, 2>
