// RUN: sutra-opt %s -p 'vsa-to-llvm{lanes=8}' --verify-diagnostics

// expected-error @+1 {{a kernel with a list or a call cannot run in lanes}}
func.func private @lists(%s: !vsa.text) -> !vsa.text attributes {sutra.kernel} {
  func.return %s : !vsa.text
}
