// RUN: not sutra-opt %s --split-input-file -p vsa-to-tensor 2>&1 | filecheck %s

func.func @main(%a: !vsa.bool) {
  // CHECK: :[[# @LINE + 1]]:3: error: 'vsa.fail' must be lowered before vsa-to-tensor
  vsa.fail "no", %a
  func.return
}

// -----

func.func @main(%v: !vsa.vector) -> !vsa.text {
  // CHECK: :[[# @LINE + 1]]:3: error: nearest_string has nothing to choose from
  %text = vsa.nearest_string %v : !vsa.text
  func.return %text : !vsa.text
}

// -----

builtin.module attributes {sutra.options = {binding = "qr"}} {
  func.func @main(%v: !vsa.vector) -> !vsa.vector {
    %word = vsa.embed "word" : !vsa.vector
    %role = vsa.add %word, %word : !vsa.vector
    // CHECK: :[[# @LINE + 1]]:5: error: the 'qr' binding needs a constant role
    %bound = vsa.bind %role, %v : !vsa.vector
    func.return %bound : !vsa.vector
  }
}

// -----

func.func @main(%n: !vsa.int) -> !vsa.number {
  // CHECK: :[[# @LINE + 1]]:3: error: this cast is between types that are not carried alike
  %x = builtin.unrealized_conversion_cast %n : !vsa.int to !vsa.number
  func.return %x : !vsa.number
}
