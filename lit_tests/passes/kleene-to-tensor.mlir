// RUN: sutra-opt %s -p kleene-to-tensor | filecheck %s
// RUN: sutra-opt %s -p kleene-to-tensor,vsa-to-softhalt,softhalt-to-tensor,vsa-to-tensor | filecheck %s --check-prefix=JOINED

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

// A cast in a loop's test neither fails nor loops, so the pass may run before the loop is a cell.
// CHECK-LABEL: func.func @in_a_test
// CHECK: vsa.while
// CHECK: tensor_op.and
// CHECK: } do
func.func @in_a_test(%a: !vsa.bool, %b: !vsa.bool) -> !vsa.bool {
  %last = vsa.while (%a) test (%more) {
    %both = kleene.and %more, %b : !vsa.bool
    vsa.yield %both
  } do (%more) {
    %next = kleene.not %more : !vsa.bool
    vsa.yield %next
  }
  func.return %last : !vsa.bool
}
