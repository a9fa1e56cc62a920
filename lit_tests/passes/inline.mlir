// RUN: sutra-opt %s --split-input-file -p 'inline{small=4}' | filecheck %s

// CHECK-NOT: @twice
// CHECK-NOT: @unused
// CHECK-NOT: @once
// CHECK-LABEL: func.func private @shared
// CHECK-LABEL: func.func private @endless
// CHECK-NEXT: func.call @endless
// CHECK-LABEL: func.func @main
// CHECK-NEXT: %[[A:.*]] = vsa.add %n, %n
// CHECK-NEXT: %[[B:.*]] = vsa.mul %[[A]], %[[A]]
// CHECK-NEXT: vsa.mul
// CHECK-NEXT: %[[C:.*]] = vsa.mul
// CHECK-NEXT: %[[D:.*]] = vsa.add %[[C]], %[[C]]
// CHECK-NEXT: %[[E:.*]] = func.call @shared(%[[D]])
// CHECK-NEXT: %[[F:.*]] = func.call @shared(%[[E]])
// CHECK-NEXT: func.call @endless(%[[F]])
func.func private @twice(%x: !vsa.int) -> !vsa.int {
  %y = vsa.add %x, %x : !vsa.int
  func.return %y : !vsa.int
}
func.func private @unused(%x: !vsa.int) -> !vsa.int {
  %y = func.call @unused(%x) : (!vsa.int) -> !vsa.int
  func.return %y : !vsa.int
}
func.func private @once(%x: !vsa.int) -> !vsa.int {
  %a = vsa.mul %x, %x : !vsa.int
  %b = vsa.mul %a, %a : !vsa.int
  %c = vsa.mul %b, %b : !vsa.int
  %d = func.call @twice(%c) : (!vsa.int) -> !vsa.int
  func.return %d : !vsa.int
}
func.func private @shared(%x: !vsa.int) -> !vsa.int {
  %a = vsa.sub %x, %x : !vsa.int
  %b = vsa.sub %a, %x : !vsa.int
  %c = vsa.sub %b, %x : !vsa.int
  %d = vsa.sub %c, %x : !vsa.int
  func.return %d : !vsa.int
}
func.func private @endless(%x: !vsa.int) -> !vsa.int {
  %y = func.call @endless(%x) : (!vsa.int) -> !vsa.int
  func.return %y : !vsa.int
}
func.func @main(%n: !vsa.int) -> !vsa.int {
  %a = func.call @twice(%n) : (!vsa.int) -> !vsa.int
  %b = func.call @once(%a) : (!vsa.int) -> !vsa.int
  %c = func.call @shared(%b) : (!vsa.int) -> !vsa.int
  %d = func.call @shared(%c) : (!vsa.int) -> !vsa.int
  %e = func.call @endless(%d) : (!vsa.int) -> !vsa.int
  func.return %e : !vsa.int
}

// -----

// What depends on a parameter is computed by its readers. The rest stays stored.
// CHECK-LABEL: func.func private @sutra.init
// CHECK: vsa.define "gain", %gain
// CHECK-NEXT: %scale = vsa.math "exp"
// CHECK-NEXT: vsa.define "scale", %scale
// CHECK-NOT: vsa.define "scaled"
// CHECK-LABEL: func.func @reader
// CHECK-DAG: %[[GAIN:.*]] = vsa.global "gain"
// CHECK-DAG: %[[SCALE:.*]] = vsa.global "scale"
// CHECK: %[[SCALED:.*]] = vsa.mul %[[GAIN]], %[[SCALE]]
// CHECK-NEXT: func.return %[[SCALED]]
func.func private @sutra.init() {
  %two = vsa.constant 2.0 : !vsa.number
  %gain = vsa.trainable "gain", %two : !vsa.number
  vsa.define "gain", %gain
  %scale = vsa.math "exp", %two : !vsa.number
  %scaled = vsa.mul %gain, %scale : !vsa.number
  vsa.define "scaled", %scaled
  func.return
}
func.func @reader() -> !vsa.number {
  %scaled = vsa.global "scaled" : !vsa.number
  func.return %scaled : !vsa.number
}
