"""IR that verifies but cannot run gets a located error from every back end."""

import pytest

import sutra

BACKENDS = ["interpreter", "torch", "native"]

READ_TOO_EARLY = """
func.func private @next() -> !vsa.int {
  %g = vsa.global "g" : !vsa.int
  %twice = vsa.add %g, %g : !vsa.int
  func.return %twice : !vsa.int
}
func.func @sutra.init() {
  %g = func.call @next() : () -> !vsa.int
  vsa.define "g", %g
  func.return
}
func.func @main() -> !vsa.int {
  %g = vsa.global "g" : !vsa.int
  func.return %g : !vsa.int
}"""
OUTSIDE_A_FUNCTION = """
%always = vsa.constant 1 : !vsa.bool
vsa.fail "it is bad", %always
func.func @main() { func.return }"""
NO_SUCH_ENTRY = """
func.func @main() -> !vsa.number {
  %row = vsa.constant [1.0] : !vsa.tensor<1>
  %x = vsa.entry 5, %row : !vsa.number
  func.return %x : !vsa.number
}"""
TOO_LARGE = """
func.func @main() -> !vsa.number {
  %rows = vsa.random "unit", "key", 4611686018427387904 : !vsa.tensor<2>
  %x = vsa.norm %rows : !vsa.number
  func.return %x : !vsa.number
}"""
ALWAYS_FAILS = """
builtin.module attributes {sutra.failures = [["it is bad", "a.su", 1, 1]]} {
  func.func @main() -> !vsa.int attributes {sutra.fails} {
    %status = vsa.constant 1 : !vsa.int
    func.return %status : !vsa.int
  }
}"""
CASES = {
    "read too early": READ_TOO_EARLY,
    "outside a function": OUTSIDE_A_FUNCTION,
    "no such entry": NO_SUCH_ENTRY,
    "too large": TOO_LARGE,
    "a status is no result": ALWAYS_FAILS,
}


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("case", CASES)
def test_the_error_is_located(case, backend):
    with pytest.raises(sutra.SutraError) as caught:
        sutra.compile_source(CASES[case], language="mlir", backend=backend, embedding="random", dim=4).call("main")
    assert caught.value.location.line > 0
