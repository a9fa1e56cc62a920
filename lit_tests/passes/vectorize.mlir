// RUN: sutra-opt %s -p vectorize | filecheck %s

// CHECK-LABEL: func.func @alike
// CHECK:      %order = tensor_op.constant [2, 0]
// CHECK-NEXT: %[[ENTRIES:.*]] = tensor_op.gather %xs, %order
// CHECK-NEXT: %[[GAIN:.*]] = tensor_op.unsqueeze -1, %gain
// CHECK-NEXT: %[[SCALED:.*]] = tensor_op.mul %[[ENTRIES]], %[[GAIN]]
// CHECK-NEXT: %[[OFFSETS:.*]] = tensor_op.stack %one, %two
// CHECK-NEXT: %both = tensor_op.add %[[SCALED]], %[[OFFSETS]]
// CHECK-NEXT: func.return %both
func.func @alike(%xs: !tensor_op.dense<f64, 1>, %gain: !tensor_op.dense<f64>) -> !tensor_op.dense<f64, 1> {
  %one = tensor_op.constant 1.0 : !tensor_op.dense<f64>
  %two = tensor_op.constant 2.0 : !tensor_op.dense<f64>
  %a = tensor_op.select -1, 2, %xs : !tensor_op.dense<f64>
  %b = tensor_op.select -1, 0, %xs : !tensor_op.dense<f64>
  %c = tensor_op.mul %a, %gain : !tensor_op.dense<f64>
  %d = tensor_op.mul %b, %gain : !tensor_op.dense<f64>
  %e = tensor_op.add %c, %one : !tensor_op.dense<f64>
  %f = tensor_op.add %d, %two : !tensor_op.dense<f64>
  %both = tensor_op.stack %e, %f : !tensor_op.dense<f64, 1>
  func.return %both : !tensor_op.dense<f64, 1>
}

// CHECK-LABEL: func.func @list
// CHECK-NEXT: %[[BOTH:.*]] = tensor_op.stack %x, %y
// CHECK-NEXT: %[[SINES:.*]] = tensor_op.math "sin", %[[BOTH]]
// CHECK-NEXT: %[[TWO:.*]] = tensor_op.constant 2
// CHECK-NEXT: tensor_op.ragged_pack %[[SINES]], %[[TWO]]
func.func @list(%x: !tensor_op.dense<f64>, %y: !tensor_op.dense<f64>) -> !tensor_op.ragged<!tensor_op.dense<f64>> {
  %a = tensor_op.math "sin", %x : !tensor_op.dense<f64>
  %b = tensor_op.math "sin", %y : !tensor_op.dense<f64>
  %both = tensor_op.ragged_list %a, %b : !tensor_op.ragged<!tensor_op.dense<f64>>
  func.return %both : !tensor_op.ragged<!tensor_op.dense<f64>>
}

// CHECK-LABEL: func.func @unlike
// CHECK: tensor_op.stack %a, %b
func.func @unlike(%x: !tensor_op.dense<f64>, %y: !tensor_op.dense<f64>) -> !tensor_op.dense<f64, 1> {
  %a = tensor_op.math "sin", %x : !tensor_op.dense<f64>
  %b = tensor_op.math "cos", %y : !tensor_op.dense<f64>
  %both = tensor_op.stack %a, %b : !tensor_op.dense<f64, 1>
  func.return %both : !tensor_op.dense<f64, 1>
}

// CHECK-LABEL: func.func @needed_anyway
// CHECK: tensor_op.stack %a, %b
func.func @needed_anyway(%x: !tensor_op.dense<f64>, %y: !tensor_op.dense<f64>) -> (!tensor_op.dense<f64, 1>, !tensor_op.dense<f64>, !tensor_op.dense<f64>) {
  %a = tensor_op.math "sin", %x : !tensor_op.dense<f64>
  %b = tensor_op.math "sin", %y : !tensor_op.dense<f64>
  %both = tensor_op.stack %a, %b : !tensor_op.dense<f64, 1>
  func.return %both, %a, %b : !tensor_op.dense<f64, 1>, !tensor_op.dense<f64>, !tensor_op.dense<f64>
}
