// RUN: sutra-opt %s | sutra-opt | filecheck %s
// RUN: sutra-opt %s --print-op-generic | sutra-opt | filecheck %s

// CHECK-LABEL: func.func @prob
func.func @prob(%scores: !vsa.list<!vsa.number>, %t: !vsa.truth) -> !vsa.int {
  // CHECK-NEXT: %best = prob.query "likeliest" : !vsa.int {
  %best = prob.query "likeliest" : !vsa.int {
    // CHECK-NEXT: %k = prob.draw 3, %scores : !vsa.int
    %k = prob.draw 3, %scores : !vsa.int
    // CHECK-NEXT: %heads = prob.flip %t : !vsa.bool
    %heads = prob.flip %t : !vsa.bool
    // CHECK-NEXT: prob.observe %heads
    prob.observe %heads
    vsa.yield %k
  }
  func.return %best : !vsa.int
}
