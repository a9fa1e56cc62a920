// RUN: sutra-opt %s --split-input-file --verify-diagnostics -p 'expand-queries,prob-to-worlds{max_states=8}'

func.func @main(%t: !vsa.truth) -> !vsa.bool {
  // expected-error @+1 {{'flip' needs worlds to run in}}
  %heads = prob.flip %t : !vsa.bool
  func.return %heads : !vsa.bool
}

// -----

func.func @main(%scores: !vsa.list<!vsa.number>) -> !vsa.int {
  %best = prob.query "likeliest" : !vsa.int {
    // expected-error @+1 {{the number of scores must be known}}
    %k = prob.draw 0, %scores : !vsa.int
    vsa.yield %k
  }
  func.return %best : !vsa.int
}

// -----

func.func @main(%scores: !vsa.list<!vsa.number>) -> !vsa.int {
  %best = prob.query "likeliest" : !vsa.int {
    %a = prob.draw 3, %scores : !vsa.int
    %b = prob.draw 3, %scores : !vsa.int
    // expected-error @+1 {{9 joint states, and the limit is 8; the values alive together are 'a', 'b'}}
    %sum = vsa.add %a, %b : !vsa.int
    vsa.yield %sum
  }
  func.return %best : !vsa.int
}
