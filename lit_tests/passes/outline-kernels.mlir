// RUN: sutra-opt %s -p outline-kernels | filecheck %s
// RUN: sutra-opt %s -p 'outline-kernels{initialiser_only=true}' | filecheck %s --check-prefix=BUILD

// The initialiser hands its values to the kernel's caller, and that one defines them.
// CHECK-LABEL: func.func private @sutra.init.kernel() -> !vsa.int attributes {sutra.kernel}
// CHECK-LABEL: func.func private @sutra.init()
// CHECK-NEXT:    %[[LIMIT:.*]] = func.call @sutra.init.kernel()
// CHECK-NEXT:    vsa.define "limit", %[[LIMIT]]
// BUILD:       @sutra.init.kernel() -> !vsa.int attributes {sutra.kernel}
// BUILD-NOT:   {sutra.kernel}
func.func private @sutra.init() {
  %three = vsa.constant 3 : !vsa.int
  %limit = func.call @double(%three, %three) : (!vsa.int, !vsa.int) -> !vsa.int
  vsa.define "limit", %limit
  func.return
}

func.func private @double(%x: !vsa.int, %bound: !vsa.int) -> !vsa.int {
  %last = vsa.while (%x) test (%a) {
    %more = vsa.compare "le", %a, %bound : !vsa.bool
    vsa.yield %more
  } do (%b) {
    %twice = vsa.add %b, %b : !vsa.int
    vsa.yield %twice
  }
  func.return %last : !vsa.int
}

// Tensor code may still call a function that reads a global, so kernels get a copy that takes it.
// CHECK-LABEL: func.func private @capped.closed(%x: !vsa.int, %{{.*}}: !vsa.int)
// CHECK-NOT:     vsa.global
// CHECK-LABEL: func.func private @capped(%x: !vsa.int)
// CHECK-NEXT:    vsa.global "limit"
func.func private @capped(%x: !vsa.int) -> !vsa.int {
  %limit = vsa.global "limit" : !vsa.int
  %least = vsa.min %x, %limit : !vsa.int
  func.return %least : !vsa.int
}

// A scalar function is one kernel, loop or no loop.
// CHECK-LABEL: func.func private @whole.kernel(%x: !vsa.int, %{{.*}}: !vsa.int) -> !vsa.text attributes {sutra.kernel}
// CHECK-NEXT:    func.call @capped.closed
// CHECK-NEXT:    vsa.digits
// CHECK-LABEL: func.func @whole(%x: !vsa.int)
// CHECK-NEXT:    %[[GLOBAL:.*]] = vsa.global "limit"
// CHECK-NEXT:    func.call @whole.kernel(%x, %[[GLOBAL]])
func.func @whole(%x: !vsa.int) -> !vsa.text {
  %small = func.call @capped(%x) : (!vsa.int) -> !vsa.int
  %text = vsa.digits %small : !vsa.text
  func.return %text : !vsa.text
}

// Between vector operations, two loops and what lies between them are one kernel.
// CHECK-LABEL: func.func private @between.kernel(%n: !vsa.int) -> !vsa.int attributes {sutra.kernel}
// CHECK-NEXT:    vsa.constant 1
// CHECK-NEXT:    func.call @double
// CHECK-NEXT:    vsa.add
// CHECK-NEXT:    func.call @double
// CHECK-LABEL: func.func @between
// CHECK-NEXT:    vsa.norm
// CHECK-NEXT:    vsa.convert
// CHECK-NEXT:    func.call @between.kernel(%n)
// CHECK-NEXT:    vsa.convert
// CHECK-NEXT:    vsa.mul
func.func @between(%v: !vsa.vector) -> !vsa.vector {
  %one = vsa.constant 1 : !vsa.int
  %length = vsa.norm %v : !vsa.number
  %n = vsa.convert %length : !vsa.int
  %first = func.call @double(%one, %n) : (!vsa.int, !vsa.int) -> !vsa.int
  %bound = vsa.add %first, %one : !vsa.int
  %second = func.call @double(%one, %bound) : (!vsa.int, !vsa.int) -> !vsa.int
  %scale = vsa.convert %second : !vsa.number
  %scaled = vsa.mul %v, %scale : !vsa.vector
  func.return %scaled : !vsa.vector
}

// A loop whose state holds a vector stays.
// CHECK-NOT:   @grow.kernel
// CHECK-LABEL: func.func @grow
// CHECK-NEXT:    vsa.while
func.func @grow(%v: !vsa.vector, %bound: !vsa.number) -> !vsa.vector {
  %last = vsa.while (%v) test (%a) {
    %length = vsa.norm %a : !vsa.number
    %more = vsa.compare "lt", %length, %bound : !vsa.bool
    vsa.yield %more
  } do (%b) {
    %twice = vsa.add %b, %b : !vsa.vector
    vsa.yield %twice
  }
  func.return %last : !vsa.vector
}
