// RUN: sutra-opt %s --split-input-file -p 'vsa-to-kleene' | filecheck %s

// CHECK-LABEL: func.func @connectives
// CHECK-NEXT: %and = kleene.and %a, %b : !vsa.truth
// CHECK-NEXT: %or = kleene.or %and, %b
// CHECK-NEXT: %xnor = kleene.xnor %or, %b
// CHECK-NEXT: %not = kleene.not %xnor
// CHECK-NEXT: %[[AND:.*]] = kleene.and %not, %b
// CHECK-NEXT: %nand = kleene.not %[[AND]]
// CHECK-NEXT: %[[OR:.*]] = kleene.or %nand, %b
// CHECK-NEXT: %nor = kleene.not %[[OR]]
// CHECK-NEXT: %[[SAME:.*]] = kleene.xnor %nor, %row : !vsa.tensor<1>
// CHECK-NEXT: %xor = kleene.not %[[SAME]]
func.func @connectives(%a: !vsa.truth, %b: !vsa.truth, %row: !vsa.tensor<1>) -> !vsa.tensor<1> {
  %and = vsa.and %a, %b : !vsa.truth
  %or = vsa.or %and, %b : !vsa.truth
  %xnor = vsa.xnor %or, %b : !vsa.truth
  %not = vsa.not %xnor : !vsa.truth
  %nand = vsa.nand %not, %b : !vsa.truth
  %nor = vsa.nor %nand, %b : !vsa.truth
  %xor = vsa.xor %nor, %row : !vsa.tensor<1>
  func.return %xor : !vsa.tensor<1>
}

// CHECK-LABEL: func.func @bits
// CHECK-NEXT: vsa.bit_and
func.func @bits(%n: !vsa.int) -> !vsa.int {
  %r = vsa.bit_and %n, %n : !vsa.int
  func.return %r : !vsa.int
}
