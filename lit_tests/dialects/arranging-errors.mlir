// RUN: sutra-opt %s --split-input-file --verify-diagnostics

func.func @two_unknown_sizes(%m: !vsa.tensor<2>) {
  // expected-error @+1 {{expected sizes that are above 0, but for one that may be -1}}
  %r = vsa.reshape [-1, -1], %m : !vsa.tensor<2>
  func.return
}

// -----

func.func @another_rank() {
  // expected-error @+1 {{expected a result of rank 3}}
  %r = vsa.zeros [1, 2, 3] : !vsa.tensor<2>
  func.return
}

// -----

func.func @no_indices(%m: !vsa.tensor<2>) {
  // expected-error @+1 {{expected a tensor, and ints or one tensor of rank 1}}
  %r = vsa.take_rows %m : !vsa.tensor<2>
  func.return
}
