// RUN: sutra-opt %s -p vsa-to-tensor | filecheck %s

// CHECK-LABEL: func.func @sources
// CHECK-NEXT: %zeros = tensor_op.zeros [2, "D"] : !tensor_op.dense<real, 2>
// CHECK-NEXT: %[[DRAWS:.*]] = tensor_op.gaussian 0, "gaussian:rule#1", [2, 3, 4] : !tensor_op.dense<f64, 3>
// CHECK-NEXT: %drawn = tensor_op.cast %[[DRAWS]] : !tensor_op.dense<real, 3>
func.func @sources() -> (!vsa.tensor<2>, !vsa.tensor<3>) {
  %zeros = vsa.zeros [2, "D"] : !vsa.tensor<2>
  %drawn = vsa.gaussian "rule#1", [2, 3, 4] : !vsa.tensor<3>
  func.return %zeros, %drawn : !vsa.tensor<2>, !vsa.tensor<3>
}

// Rows are the first axis after the batch axes.
// CHECK-LABEL: func.func @rows
// CHECK-NEXT: %cube = tensor_op.reshape [2, -1, 2], %m : !tensor_op.dense<real, 3>
// CHECK-NEXT: %rest = tensor_op.slice -3, 1, 0, %cube
// CHECK-NEXT: %indices = tensor_op.stack %a, %b : !tensor_op.dense<i64, 1>
// CHECK-NEXT: %pair = tensor_op.take_rows %rest, %indices
// CHECK-NEXT: %logs = tensor_op.log_softmax %pair
func.func @rows(%m: !vsa.tensor<2>, %a: !vsa.int, %b: !vsa.int) -> !vsa.tensor<3> {
  %cube = vsa.reshape [2, -1, 2], %m : !vsa.tensor<3>
  %rest = vsa.row_range 1, 0, %cube : !vsa.tensor<3>
  %pair = vsa.take_rows %rest, %a, %b : !vsa.tensor<3>
  %logs = vsa.log_softmax %pair : !vsa.tensor<3>
  func.return %logs : !vsa.tensor<3>
}

// A known shift is one op. Any other may differ from row to row, and so takes rows by index.
// CHECK-LABEL: func.func @rolls
// CHECK:      %known = tensor_op.roll -2, 3, %m
// CHECK:      %[[PLACES:.*]] = tensor_op.remainder {{.*}} : !tensor_op.dense<i64, 1>
// CHECK-NEXT: %any = tensor_op.take_rows %known, %[[PLACES]]
func.func @rolls(%m: !vsa.tensor<2>, %n: !vsa.int) -> !vsa.tensor<2> {
  %three = vsa.constant 3 : !vsa.int
  %known = vsa.roll %m, %three : !vsa.tensor<2>
  %any = vsa.roll %known, %n : !vsa.tensor<2>
  func.return %any : !vsa.tensor<2>
}

// CHECK-LABEL: func.func @orders
// CHECK-NEXT: %[[FALLING:.*]] = tensor_op.ranking %x
// CHECK-NEXT: %[[RISING:.*]] = tensor_op.flip -1, %[[FALLING]]
// CHECK-NEXT: %sorted = tensor_op.take_rows %x, %[[RISING]]
// CHECK-NEXT: %[[ORDER:.*]] = tensor_op.ranking %y
// CHECK-NEXT: %[[COUNT:.*]] = tensor_op.size -1, %y
// CHECK-NEXT: %order = tensor_op.ragged_pack %[[ORDER]], %[[COUNT]]
func.func @orders(%x: !vsa.tensor<1>, %y: !vsa.tensor<1>) -> (!vsa.tensor<1>, !vsa.list<!vsa.int>) {
  %sorted = vsa.sort %x : !vsa.tensor<1>
  %order = vsa.ranking %y : !vsa.list<!vsa.int>
  func.return %sorted, %order : !vsa.tensor<1>, !vsa.list<!vsa.int>
}
