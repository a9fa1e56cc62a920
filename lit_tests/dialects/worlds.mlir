// RUN: sutra-opt %s | sutra-opt | filecheck %s
// RUN: sutra-opt %s --print-op-generic | sutra-opt | filecheck %s

// CHECK-LABEL: func.func @worlds
func.func @worlds(%xs: !vsa.list<!vsa.number>, %x: !vsa.number)
    -> (!vsa.list<!vsa.number>, !vsa.number, !vsa.list<!vsa.int>, !vsa.number) {
  // CHECK-NEXT: %each = worlds.across 4, %xs : !vsa.number
  %each = worlds.across 4, %xs : !vsa.number
  // CHECK-NEXT: %same = worlds.spread %x : !vsa.number
  %same = worlds.spread %x : !vsa.number
  // CHECK-NEXT: %sums = vsa.add %each, %same : !vsa.number
  %sums = vsa.add %each, %same : !vsa.number
  // CHECK-NEXT: %list = worlds.collect 4, %sums : !vsa.list<!vsa.number>
  %list = worlds.collect 4, %sums : !vsa.list<!vsa.number>
  // CHECK-NEXT: %total = worlds.sum 4, %sums : !vsa.number
  %total = worlds.sum 4, %sums : !vsa.number
  // CHECK-NEXT: %given = worlds.weights 4, %sums : !worlds.log_weights
  %given = worlds.weights 4, %sums : !worlds.log_weights
  // CHECK-NEXT: %drawn = worlds.outcomes 4, 0, %xs : !worlds.log_weights
  %drawn = worlds.outcomes 4, 0, %xs : !worlds.log_weights
  // CHECK-NEXT: %taken = worlds.take [0, 2, 1, 3], %drawn : !worlds.log_weights
  %taken = worlds.take [0, 2, 1, 3], %drawn : !worlds.log_weights
  // CHECK-NEXT: %joint = worlds.times %given, %taken : !worlds.log_weights
  %joint = worlds.times %given, %taken : !worlds.log_weights
  // CHECK-NEXT: %merged = worlds.merge "sum", 4, %joint : !worlds.log_weights
  %merged = worlds.merge "sum", 4, %joint : !worlds.log_weights
  // CHECK-NEXT: %places = worlds.best 2, %joint : !vsa.list<!vsa.int>
  %places = worlds.best 2, %joint : !vsa.list<!vsa.int>
  // CHECK-NEXT: %only = worlds.only %merged : !vsa.number
  %only = worlds.only %merged : !vsa.number
  func.return %list, %total, %places, %only : !vsa.list<!vsa.number>, !vsa.number, !vsa.list<!vsa.int>, !vsa.number
}
