// RUN: sutra-translate %s --emit=torch | filecheck %s

// CHECK-LABEL: def states(
// CHECK: across_states(xs, 4)
// CHECK: in_every_state(x)
// CHECK: unflatten(-1, (-1, 2))

func.func @states(%xs: !tensor_op.ragged<!tensor_op.dense<f64>>, %x: !tensor_op.dense<f64>) -> !tensor_op.dense<f64, 2> {
  %each = tensor_op.across 4, %xs : !tensor_op.dense<f64>
  %same = tensor_op.spread %x : !tensor_op.dense<f64>
  %sums = tensor_op.add %each, %same : !tensor_op.dense<f64>
  %row = tensor_op.collect 4, %sums : !tensor_op.dense<f64, 1>
  %pairs = tensor_op.runs 2, %row : !tensor_op.dense<f64, 2>
  func.return %pairs : !tensor_op.dense<f64, 2>
}
