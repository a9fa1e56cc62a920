// RUN: sutra-opt %s | filecheck %s

struct Point { x: f64, y: f64 }
enum Shape { Dot, Circle(f64) }
extern "sutra" { fn embed(text: &str) -> Vector; fn bind(role: Vector, filler: Vector) -> Vector; }

// A struct is its fields, and a `&mut` parameter comes back as a result.
// CHECK-LABEL: func.func private @Point_lift
// CHECK-SAME: (%{{.*}}: !vsa.number, %{{.*}}: !vsa.number) -> (!vsa.number, !vsa.number)
// CHECK: vsa.add
impl Point { fn lift(&mut self) { self.y += 1.0; } }

// An enum is a tag and its payloads.
// CHECK-LABEL: func.func @radius
// CHECK-SAME: (%[[TAG:.*]]: !vsa.int, %{{.*}}: !vsa.number)
// CHECK: vsa.compare "eq", %[[TAG]]
fn radius(shape: &Shape) -> f64 { match shape { Shape::Circle(r) => *r, Shape::Dot => 0.0 } }

// A slice of pairs is two lists, and an index is checked.
// CHECK-LABEL: func.func @weight
// CHECK-SAME: !vsa.list<!vsa.int>, %[[WEIGHTS:.*]]: !vsa.list<!vsa.number>
// CHECK: vsa.fail "index out of bounds"
// CHECK-NEXT: vsa.get %[[WEIGHTS]], %i
fn weight(pairs: &[(char, f64)], i: usize) -> f64 { pairs[i].1 }

// A string is its UTF-8 bytes.
// CHECK-LABEL: func.func @size
// CHECK-NEXT: vsa.constant 3 : !vsa.int
fn size() -> usize { "né".len() }

// CHECK-LABEL: func.func @tagged
// CHECK: %[[ROLE:.*]] = vsa.embed "r\C3\B4le"
// CHECK-NEXT: vsa.bind %[[ROLE]], %filler
fn tagged(filler: Vector) -> Vector { bind(embed("rôle"), filler) }
