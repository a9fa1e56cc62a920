// RUN: sutra-translate %s --emit=torch | filecheck %s

// A name that Python or torch owns is changed, and a result gets the batch axes that it lacks.
// CHECK-LABEL: def train_(self, self_, lambda_):
// CHECK: batch = common([self_.shape, batch_of(lambda_, 1)])
// CHECK-NEXT: return spread(self_, batch)
func.func @train(%self: !vsa.number, %lambda: !vsa.vector) -> !vsa.number {
  func.return %self : !vsa.number
}

// The public method of a function that can fail checks the status of the inner one.
// CHECK-LABEL: def guarded(self, bad):
// CHECK: status = self.run_guarded(bad)
// CHECK-NEXT: check(status, FAILURES)
// CHECK: def run_guarded(self, bad):
// CHECK: # status 1: it is bad
// CHECK-NEXT: status = torch.where(bad,
func.func @guarded(%bad: !vsa.bool) {
  vsa.fail "it is bad", %bad
  func.return
}

// Only the helpers in use are copied.
// CHECK-NOT: def loop(
// CHECK-NOT: __main__
