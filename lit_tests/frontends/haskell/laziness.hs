-- RUN: sutra-opt %s | filecheck %s

-- A binding that can fail moves into the arm that needs it.
-- CHECK-LABEL: func.func private @share
-- CHECK-NOT: vsa.fail
-- CHECK: } else {
-- CHECK: vsa.fail "divide by zero",
-- CHECK: %ratio = vsa.floor_div %a, %b
share :: Int -> Int -> Int
share a b = if b == 0 then 0 else ratio
  where ratio = a `div` b

-- CHECK-LABEL: func.func private @unused
-- CHECK-NEXT: func.return %n
unused :: Int -> Int
unused n = let never = error "unused" in n

-- The items of a tuple are computed at once, and a failure in one says so.
-- CHECK-LABEL: func.func private @pair
-- CHECK: vsa.fail "divide by zero (in a value computed early
pair :: Int -> (Int, Int)
pair n = (n, 1 `mod` n)
