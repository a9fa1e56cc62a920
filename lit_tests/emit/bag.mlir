// RUN: sutra-translate %s --emit=torch | filecheck %s

// CHECK-LABEL: def bags(
// CHECK: bag(w, table, i)
// CHECK: bag_of_products(w, [table, table], [i, j])

func.func @bags(%w: !tensor_op.dense<real, 1>, %table: !tensor_op.dense<real, 2>, %i: !tensor_op.dense<i64, 1>, %j: !tensor_op.dense<i64, 1>) -> !tensor_op.dense<real, 1> {
  %rows = tensor_op.bag %w, %table, %i : !tensor_op.dense<real, 1>
  %products = tensor_op.bag %w, %table, %table, %i, %j : !tensor_op.dense<real, 1>
  %both = tensor_op.add %rows, %products : !tensor_op.dense<real, 1>
  func.return %both : !tensor_op.dense<real, 1>
}
