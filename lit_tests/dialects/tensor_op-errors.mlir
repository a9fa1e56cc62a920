// RUN: sutra-opt %s --split-input-file --verify-diagnostics

// A scalar may have batch axes, which would line up with the vector's entries.
func.func @f(%x: !tensor_op.dense<real>, %v: !tensor_op.dense<real, 1>) {
  // expected-error @+1 {{'tensor_op.mul': expected operands of one rank}}
  %y = tensor_op.mul %x, %v : !tensor_op.dense<real, 1>
  func.return
}

// -----

func.func @f(%x: !tensor_op.dense<f64>, %n: !tensor_op.dense<i64>) {
  // expected-error @+1 {{'tensor_op.add': expected operands of one element type}}
  %y = tensor_op.add %x, %n : !tensor_op.dense<f64>
  func.return
}

// -----

func.func @f(%n: !tensor_op.dense<i64>) {
  // expected-error @+1 {{'tensor_op.div': expected a dense tensor of f64 or real}}
  %y = tensor_op.div %n, %n : !tensor_op.dense<i64>
  func.return
}

// -----

func.func @f(%v: !tensor_op.dense<real, 1>) {
  // expected-error @+1 {{'tensor_op.flip': !tensor_op.dense<real, 1> has no axis -2}}
  %y = tensor_op.flip -2, %v : !tensor_op.dense<real, 1>
  func.return
}

// -----

func.func @f(%v: !tensor_op.dense<real, 1>) {
  // expected-error @+1 {{'tensor_op.einsum': expected the equation's ranks}}
  %y = tensor_op.einsum "ij,j->i", %v, %v : !tensor_op.dense<real, 1>
  func.return
}

// -----

// expected-error @+1 {{'tensor_op.constant': the value does not fit}}
%0 = tensor_op.constant [[1.0], [1.0, 2.0]] : !tensor_op.dense<real, 2>

// -----

// expected-error @+1 {{'tensor_op.zeros': expected sizes that are above 0, "d" or "D"}}
%0 = tensor_op.zeros ["n"] : !tensor_op.dense<real, 1>

// -----

// expected-error @+1 {{expected one of bool, i64, f64, real}}
%0 = tensor_op.eye : !tensor_op.dense<f16, 2>
