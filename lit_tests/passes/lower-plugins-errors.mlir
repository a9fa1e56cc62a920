// RUN: sutra-opt %s --allow-unregistered-dialect -p lower-plugins --verify-diagnostics

func.func @f(%n: !vsa.int) {
  %ours = vsa.add %n, %n : !vsa.int
  // expected-error @+1 {{'other.op' is not registered, so it has no lowering}}
  "other.op"(%ours) : (!vsa.int) -> ()
  func.return
}
