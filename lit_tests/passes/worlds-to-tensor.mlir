// RUN: sutra-opt %s -p worlds-to-tensor | filecheck %s

// CHECK-LABEL: func.func @worlds
// CHECK: tensor_op.across 4
// CHECK: tensor_op.spread
// Ordinary ops between them are left to their own lowering.
// CHECK: vsa.add
// CHECK: tensor_op.collect 4
// CHECK: tensor_op.ragged_pack
// CHECK: tensor_op.reduce "sum", -1
// CHECK: tensor_op.log_softmax
// CHECK: tensor_op.clamp
// CHECK: %[[STATES:.*]] = tensor_op.constant [0, 2, 1, 3]
// CHECK-NEXT: tensor_op.gather %{{.*}}, %[[STATES]]
// CHECK: tensor_op.add
// CHECK: tensor_op.runs 4
// CHECK-NEXT: tensor_op.reduce "logsumexp", -1
// CHECK: tensor_op.runs 2
// CHECK-NEXT: tensor_op.argmax
// CHECK: tensor_op.select -1, 0
// CHECK-NOT: worlds.
func.func @worlds(%xs: !vsa.list<!vsa.number>, %x: !vsa.number)
    -> (!vsa.list<!vsa.number>, !vsa.number, !vsa.list<!vsa.int>, !vsa.number) {
  %each = worlds.across 4, %xs : !vsa.number
  %same = worlds.spread %x : !vsa.number
  %sums = vsa.add %each, %same : !vsa.number
  %list = worlds.collect 4, %sums : !vsa.list<!vsa.number>
  %total = worlds.sum 4, %sums : !vsa.number
  %given = worlds.weights 4, %sums : !worlds.log_weights
  %drawn = worlds.outcomes 4, 0, %xs : !worlds.log_weights
  %taken = worlds.take [0, 2, 1, 3], %drawn : !worlds.log_weights
  %joint = worlds.times %given, %taken : !worlds.log_weights
  %merged = worlds.merge "sum", 4, %joint : !worlds.log_weights
  %places = worlds.best 2, %joint : !vsa.list<!vsa.int>
  %only = worlds.only %merged : !vsa.number
  func.return %list, %total, %places, %only : !vsa.list<!vsa.number>, !vsa.number, !vsa.list<!vsa.int>, !vsa.number
}

// A long sum never takes an exponential that underflows.
// CHECK-LABEL: func.func @long
// CHECK: tensor_op.reduce "amax", -1
// CHECK: tensor_op.clamp -100
// CHECK-NEXT: tensor_op.math "exp"
func.func @long(%xs: !vsa.list<!vsa.number>) -> !vsa.number {
  %weights = worlds.outcomes 400, 0, %xs : !worlds.log_weights
  %sum = worlds.merge "sum", 400, %weights : !worlds.log_weights
  %total = worlds.only %sum : !vsa.number
  func.return %total : !vsa.number
}
