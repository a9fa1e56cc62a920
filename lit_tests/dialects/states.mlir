// RUN: sutra-opt %s | sutra-opt | filecheck %s
// RUN: sutra-opt %s --print-op-generic | sutra-opt | filecheck %s

// CHECK-LABEL: func.func @states
func.func @states(%xs: !tensor_op.ragged<!tensor_op.dense<f64>>, %x: !tensor_op.dense<f64>) -> !tensor_op.dense<f64, 2> {
  // CHECK-NEXT: %each = tensor_op.across 4, %xs : !tensor_op.dense<f64>
  %each = tensor_op.across 4, %xs : !tensor_op.dense<f64>
  // CHECK-NEXT: %same = tensor_op.spread %x : !tensor_op.dense<f64>
  %same = tensor_op.spread %x : !tensor_op.dense<f64>
  %sums = tensor_op.add %each, %same : !tensor_op.dense<f64>
  // CHECK: %row = tensor_op.collect 4, %sums : !tensor_op.dense<f64, 1>
  %row = tensor_op.collect 4, %sums : !tensor_op.dense<f64, 1>
  // CHECK-NEXT: %pairs = tensor_op.runs 2, %row : !tensor_op.dense<f64, 2>
  %pairs = tensor_op.runs 2, %row : !tensor_op.dense<f64, 2>
  func.return %pairs : !tensor_op.dense<f64, 2>
}
