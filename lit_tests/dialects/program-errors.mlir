// RUN: sutra-opt %s --split-input-file --verify-diagnostics

func.func @sutra.init() {
  %x = vsa.constant 2.5 : !vsa.number
  vsa.define "g", %x
  func.return
}
func.func @main() -> !vsa.int {
  // expected-error @+1 {{'vsa.global' reads 'g' as a !vsa.int, but it is a !vsa.number}}
  %g = vsa.global "g" : !vsa.int
  func.return %g : !vsa.int
}

// -----

func.func @sutra.init() {
  %x = vsa.constant 2.5 : !vsa.number
  vsa.define "g", %x
  // expected-error @+1 {{'vsa.define' defines 'g' a second time}}
  vsa.define "g", %x
  func.return
}

// -----

func.func @sutra.init() {
  %x = vsa.constant 2.5 : !vsa.number
  %first = vsa.trainable "w", %x : !vsa.number
  // expected-error @+1 {{'vsa.trainable' declares the parameter 'w' a second time}}
  %second = vsa.trainable "w", %x : !vsa.number
  func.return
}

// -----

func.func @sutra.init() {
  // expected-error @+1 {{'vsa.global' reads 'g' before its definition}}
  %g = vsa.global "g" : !vsa.int
  vsa.define "g", %g
  func.return
}

// -----

func.func @sutra.init() {
  %c = vsa.constant 0 : !vsa.bool
  vsa.if %c {
    // expected-error @+1 {{'vsa.define' cannot stand in a branch or a loop}}
    vsa.define "g", %c
    vsa.yield
  } else {
    vsa.yield
  }
  func.return
}

// -----

func.func @sutra.init() {
  %s = vsa.new_stack : !vsa.stack<!vsa.int>
  // expected-error @+1 {{expected a value that is not a stack}}
  vsa.define "g", %s
  func.return
}

// -----

// expected-error @+1 {{expected 'sutra.init' to have no arguments or results}}
func.func @sutra.init(%n: !vsa.int) {
  func.return
}

// -----

// expected-error @+1 {{expected the last result of a 'sutra.fails' function to be an int}}
func.func @f() attributes {sutra.fails} {
  func.return
}

// -----

// expected-error @+1 {{expected the last argument of a 'sutra.reached' function to be a bool}}
func.func private @f(%n: !vsa.int) attributes {sutra.reached} {
  func.return
}

// -----

func.func @f() {
  func.return
}
// expected-error @+1 {{'func.func' defines "f" a second time}}
func.func @f() {
  func.return
}
