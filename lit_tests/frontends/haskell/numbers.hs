-- RUN: sutra-opt %s | filecheck %s

-- An Int wraps, so it needs no check. The operators are regrouped to the left.
-- CHECK-LABEL: func.func private @wrapping
-- CHECK: %[[PRODUCT:.*]] = vsa.mul %a, %b : !vsa.int
-- CHECK-NEXT: %[[LESS:.*]] = vsa.sub %[[PRODUCT]], %a
-- CHECK-NEXT: %[[RESULT:.*]] = vsa.sub %[[LESS]],
-- CHECK-NEXT: func.return %[[RESULT]]
wrapping :: Int -> Int -> Int
wrapping a b = a * b - a - 1

-- CHECK-LABEL: func.func private @checked
-- CHECK: vsa.add %a, %b : !vsa.int
-- CHECK: vsa.fail "an Integer that does not fit in 64 bits is not supported"
checked :: Integer -> Integer -> Integer
checked a b = a + b

-- A type class is settled at compile time, with one function for each type.
-- CHECK-LABEL: func.func private @double.1
-- CHECK-NEXT: vsa.add %x, %x : !vsa.int
-- CHECK-LABEL: func.func private @double.2
-- CHECK-NEXT: vsa.add %x, %x : !vsa.number
double x = x + x

both :: Int -> Double -> (Int, Double)
both n x = (double n, double x)
