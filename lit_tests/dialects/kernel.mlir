// RUN: sutra-opt %s | sutra-opt --print-op-generic | sutra-opt | filecheck %s
// RUN: sutra-opt %s -p sutra-lower,sutra-lower | filecheck %s --check-prefix=LOWERED
// RUN: not sutra run %s true 3 2>&1 | filecheck %s --check-prefix=REFUSED

// A launch runs only in the rows that reach it, and gives its status as a loop does.
// CHECK:   %{{.*}} = kernel.launch "count", %always, %n : !vsa.int
// LOWERED: %{{.*}}, %status = kernel.launch "count", %c, %n : !tensor_op.dense<i64>, !tensor_op.dense<i64>
func.func @main(%c: !vsa.bool, %n: !vsa.int) -> !vsa.int {
  %always = vsa.constant 1 : !vsa.bool
  %result = vsa.if %c : !vsa.int {
    %counted = kernel.launch "count", %always, %n : !vsa.int
    vsa.yield %counted
  } else {
    vsa.yield %n
  }
  func.return %result : !vsa.int
}
// REFUSED: kernel.mlir:11:5: error: 'kernel.launch' needs its kernel
