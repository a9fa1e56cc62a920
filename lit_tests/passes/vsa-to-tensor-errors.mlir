// RUN: sutra-opt %s --split-input-file -p vsa-to-tensor --verify-diagnostics

func.func @main(%a: !vsa.bool) {
  // expected-error @+1 {{'vsa.fail' must be lowered before vsa-to-tensor}}
  vsa.fail "no", %a
  func.return
}

// -----

func.func @main(%v: !vsa.vector) -> !vsa.text {
  // expected-error @+1 {{nearest_string has nothing to choose from}}
  %text = vsa.nearest_string %v : !vsa.text
  func.return %text : !vsa.text
}

// -----

builtin.module attributes {sutra.options = {binding = "qr"}} {
  func.func @main(%v: !vsa.vector) -> !vsa.vector {
    %word = vsa.embed "word" : !vsa.vector
    %role = vsa.add %word, %word : !vsa.vector
    // expected-error @+1 {{the 'qr' binding needs a constant role}}
    %bound = vsa.bind %role, %v : !vsa.vector
    func.return %bound : !vsa.vector
  }
}

// -----

func.func @main(%n: !vsa.int) -> !vsa.number {
  // expected-error @+1 {{this cast is between types that are not carried alike}}
  %x = builtin.unrealized_conversion_cast %n : !vsa.int to !vsa.number
  func.return %x : !vsa.number
}

// -----

func.func @f() {
  // expected-error @+1 {{'vsa.zero' has no tensor form}}
  %r = vsa.zero : !vsa.list<i32>
  func.return
}
