// RUN: sutra-opt %s -p kleene-to-tensor | filecheck %s
// RUN: sutra-opt %s -p kleene-to-tensor,vsa-to-tensor | filecheck %s --check-prefix=JOINED

// JOINED-NOT: {{(unrealized|!vsa)}}

// CHECK-LABEL: func.func @crisp
// CHECK:     %both = tensor_op.and
// CHECK:     %either = tensor_op.or %both,
// CHECK:     %same = tensor_op.compare "eq", %either,
// CHECK:     %differ = tensor_op.not %same
// CHECK-NEXT: unrealized_conversion_cast %differ : !tensor_op.dense<bool> to !vsa.bool
func.func @crisp(%a: !vsa.bool, %b: !vsa.bool) -> !vsa.bool {
  %both = kleene.and %a, %b : !vsa.bool
  %either = kleene.or %both, %b : !vsa.bool
  %same = kleene.xnor %either, %a : !vsa.bool
  %differ = kleene.not %same : !vsa.bool
  func.return %differ : !vsa.bool
}

// CHECK-LABEL: func.func @factored
// CHECK: %[[U:.*]] = tensor_op.mul
// CHECK: %[[W:.*]] = tensor_op.mul
// CHECK: %[[FACTOR:.*]] = tensor_op.add %[[W]],
// CHECK: %[[TWICE:.*]] = tensor_op.mul %[[U]], %[[FACTOR]]
// CHECK: %[[SHIFTED:.*]] = tensor_op.mul %[[TWICE]],
// CHECK: %both = tensor_op.sub %[[SHIFTED]],
func.func @factored(%a: !vsa.truth, %b: !vsa.truth) -> !vsa.truth {
  %both = kleene.and %a, %b : !vsa.truth
  func.return %both : !vsa.truth
}

// 0 - a, since -a would turn unknown into -0.0. The ops of other dialects stay.
// CHECK-LABEL: func.func @negation
// CHECK:      %[[ZERO:.*]] = tensor_op.constant 0.0
// CHECK-NEXT: %not = tensor_op.sub %[[ZERO]],
// CHECK:      vsa.convert
func.func @negation(%a: !vsa.truth) -> !vsa.number {
  %not = kleene.not %a : !vsa.truth
  %value = vsa.convert %not : !vsa.number
  func.return %value : !vsa.number
}
