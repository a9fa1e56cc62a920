// RUN: sutra-opt %s | sutra-opt | filecheck %s
// RUN: sutra-opt %s --print-op-generic | sutra-opt | filecheck %s

// CHECK-LABEL: func.func @kleene(%c: !vsa.bool, %t: !vsa.truth, %row: !vsa.tensor<1>) {
// CHECK-NEXT: %and = kleene.and %c, %c : !vsa.bool
// CHECK-NEXT: %or = kleene.or %t, %t : !vsa.truth
// CHECK-NEXT: %xnor = kleene.xnor %t, %row : !vsa.tensor<1>
// CHECK-NEXT: %not = kleene.not %row : !vsa.tensor<1>
func.func @kleene(%c: !vsa.bool, %t: !vsa.truth, %row: !vsa.tensor<1>) {
  %and = kleene.and %c, %c : !vsa.bool
  %or = kleene.or %t, %t : !vsa.truth
  %xnor = kleene.xnor %t, %row : !vsa.tensor<1>
  %not = kleene.not %row : !vsa.tensor<1>
  func.return
}

// CHECK-LABEL: func.func @softmux(%c: !vsa.bool, %t: !vsa.truth, %x: !vsa.number, %s: !vsa.text, %v: !vsa.vector) {
// CHECK-NEXT: %pick = softmux.pick %c, %s, %s : !vsa.text
// CHECK-NEXT: %blend = softmux.blend %t, %v, %v : !vsa.vector
// CHECK-NEXT: %select = softmux.select %x, %x, %s, %s : !vsa.text
// CHECK-NEXT: %gate = softmux.gate %c, %x : !vsa.number
func.func @softmux(%c: !vsa.bool, %t: !vsa.truth, %x: !vsa.number, %s: !vsa.text, %v: !vsa.vector) {
  %pick = softmux.pick %c, %s, %s : !vsa.text
  %blend = softmux.blend %t, %v, %v : !vsa.vector
  %select = softmux.select %x, %x, %s, %s : !vsa.text
  %gate = softmux.gate %c, %x : !vsa.number
  func.return
}

// CHECK-LABEL: func.func @softhalt(%c: !vsa.bool, %n: !vsa.int) {
// CHECK-NEXT: %last = softhalt.cell %c state (%n) given (%c) test (%i, %more) {
// CHECK-NEXT: softhalt.yield %more
// CHECK-NEXT: } step (%running, %j, %unused) {
// CHECK-NEXT: softhalt.yield %j
// CHECK-NEXT: }
// CHECK-NEXT: softhalt.cell %c state () test {
// CHECK-NEXT: %never = vsa.constant 0 : !vsa.bool
// CHECK-NEXT: softhalt.yield %never
// CHECK-NEXT: } step (%awake) {
// CHECK-NEXT: softhalt.yield
// CHECK-NEXT: }
func.func @softhalt(%c: !vsa.bool, %n: !vsa.int) {
  %last = softhalt.cell %c state (%n) given (%c) test (%i, %more) {
    softhalt.yield %more
  } step (%running, %j, %unused) {
    softhalt.yield %j
  }
  softhalt.cell %c state () test {
    %never = vsa.constant 0 : !vsa.bool
    softhalt.yield %never
  } step (%awake) {
    softhalt.yield
  }
  func.return
}
