; RUN: sutra-opt %s | filecheck %s

; recur is a loop, and a library function leaves only its ops.
; CHECK-LABEL: func.func private @gcd
; CHECK: vsa.while
; CHECK-NOT: func.call
; CHECK: vsa.fail "division by zero"
; CHECK-NEXT: vsa.mod
(defn gcd [a b] (if (zero? b) a (recur b (mod a b))))

; nil or an int is a tag and a payload. `or` takes the nil away again.
; CHECK-LABEL: func.func private @positive{{.*}} -> (!vsa.int, !vsa.int)
; CHECK-LABEL: func.func private @or_zero{{.*}} -> !vsa.int
(defn positive [n] (when (pos? n) n))
(defn or-zero [x] (or x 0))

(defn main [] (or-zero (positive (gcd 4 6))))
