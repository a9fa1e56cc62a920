// RUN: sutra-opt %s -p softmux-to-tensor | filecheck %s

// The condition gets an axis, because batch axes lead. The ops of other dialects stay.
// CHECK-LABEL: func.func @pick
// CHECK:      kleene.not
// CHECK:      %[[ALIGNED:.*]] = tensor_op.unsqueeze -1,
// CHECK-NEXT: %vector = tensor_op.where %[[ALIGNED]],
// CHECK:      %text = tensor_op.ragged_where
func.func @pick(%c: !vsa.bool, %a: !vsa.vector, %b: !vsa.vector, %s: !vsa.text, %t: !vsa.text) -> (!vsa.vector, !vsa.text) {
  %not = kleene.not %c : !vsa.bool
  %vector = softmux.pick %not, %a, %b : !vsa.vector
  %text = softmux.pick %c, %s, %t : !vsa.text
  func.return %vector, %text : !vsa.vector, !vsa.text
}

// CHECK-LABEL: func.func @gate
// CHECK:      %[[ONE:.*]] = tensor_op.constant 1.0
// CHECK-NEXT: %safe = tensor_op.where %{{.*}}, %{{.*}}, %[[ONE]]
func.func @gate(%reach: !vsa.bool, %x: !vsa.number) -> !vsa.number {
  %safe = softmux.gate %reach, %x : !vsa.number
  func.return %safe : !vsa.number
}

// Each value is swapped for a zero where it has no weight, and only then weighed.
// CHECK-LABEL: func.func @blend
// CHECK:      tensor_op.constant -0.0
// CHECK-NEXT: %[[A:.*]] = tensor_op.where
// CHECK-NEXT: %[[FIRST:.*]] = tensor_op.mul %{{.*}}, %[[A]]
// CHECK:      %[[B:.*]] = tensor_op.where
// CHECK-NEXT: %[[SECOND:.*]] = tensor_op.mul %{{.*}}, %[[B]]
// CHECK-NEXT: %mixed = tensor_op.add %[[FIRST]], %[[SECOND]]
func.func @blend(%c: !vsa.truth, %a: !vsa.number, %b: !vsa.number) -> !vsa.number {
  %mixed = softmux.blend %c, %a, %b : !vsa.number
  func.return %mixed : !vsa.number
}

// CHECK-LABEL: func.func @select
// CHECK:      %weights = tensor_op.softmax
// CHECK-NEXT: %options = tensor_op.stack
// CHECK-NEXT: %[[ROUNDED:.*]] = tensor_op.cast %weights : !tensor_op.dense<real, 1>
// CHECK-NEXT: %mixed = tensor_op.matmul %[[ROUNDED]], %options
func.func @select(%s: !vsa.number, %t: !vsa.number, %a: !vsa.vector, %b: !vsa.vector) -> !vsa.vector {
  %mixed = softmux.select %s, %t, %a, %b : !vsa.vector
  func.return %mixed : !vsa.vector
}
