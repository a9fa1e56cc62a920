-- Names that end in an underscore are hidden from programs. Every definition has a signature, so only those that a
-- program uses are inferred. An infinite list is a state with a step function: see endless_.

foreign import ccall "add" add_ :: a -> a -> a
foreign import ccall "sub" sub_ :: a -> a -> a
foreign import ccall "mul" mul_ :: a -> a -> a
foreign import ccall "exact_add" exactAdd_ :: a -> a -> a
foreign import ccall "exact_sub" exactSub_ :: a -> a -> a
foreign import ccall "exact_mul" exactMul_ :: a -> a -> a
foreign import ccall "neg" neg_ :: a -> a
foreign import ccall "abs" abs_ :: a -> a
foreign import ccall "fdiv" divide_ :: a -> a -> a
foreign import ccall "div" div_ :: a -> a -> a
foreign import ccall "mod" mod_ :: a -> a -> a
foreign import ccall "quot" quot_ :: a -> a -> a
foreign import ccall "rem" rem_ :: a -> a -> a
foreign import ccall "shr" shr_ :: Int -> Int -> Int
foreign import ccall "eq" eq_ :: a -> a -> Bool
foreign import ccall "ne" ne_ :: a -> a -> Bool
foreign import ccall "lt" lt_ :: a -> a -> Bool
foreign import ccall "le" le_ :: a -> a -> Bool
foreign import ccall "gt" gt_ :: a -> a -> Bool
foreign import ccall "ge" ge_ :: a -> a -> Bool
foreign import ccall "same" same_ :: a -> b
foreign import ccall "double" double_ :: a -> Double
foreign import ccall "whole" whole_ :: a -> Integer
foreign import ccall "floor" floor_ :: a -> a
foreign import ccall "ceil" ceiling_ :: a -> a
foreign import ccall "round" round_ :: a -> a
foreign import ccall "code" code_ :: Char -> Int
foreign import ccall "char" char_ :: Int -> Char
foreign import ccall "tag" tag_ :: a -> Int
foreign import ccall "digits" digits_ :: a -> String
foreign import ccall "decimal" decimal_ :: Double -> (String, Int)
foreign import ccall "length" size_ :: [a] -> Int
foreign import ccall "item" item_ :: [a] -> Int -> a
foreign import ccall "slice" slice_ :: [a] -> Int -> Int -> [a]
foreign import ccall "with_item" withItem_ :: [a] -> Int -> a -> [a]
foreign import ccall "sort" sort_ :: (a -> a -> Bool) -> [a] -> [a]
foreign import ccall "count" count_ :: a -> a -> Int -> [a]
foreign import ccall "map" map_ :: (a -> b) -> [a] -> [b]
foreign import ccall "filter" filter_ :: (a -> Bool) -> [a] -> [a]
foreign import ccall "fold" fold_ :: (b -> a -> b) -> b -> [a] -> b
foreign import ccall "while" while_ :: (a -> Bool) -> (a -> a) -> a -> a
foreign import ccall "unrolled" unrolled_ :: (a -> Bool) -> (a -> a) -> a -> a
foreign import ccall "endless" endless_ :: s -> (s -> s) -> (s -> a) -> [a]
foreign import ccall "is_endless" isEndless_ :: [a] -> Bool
foreign import ccall "first" first_ :: [a] -> a
foreign import ccall "rest" rest_ :: [a] -> [a]
foreign import ccall "&&" (&&) :: Bool -> Bool -> Bool
foreign import ccall "||" (||) :: Bool -> Bool -> Bool
foreign import ccall "not" not :: Bool -> Bool
foreign import ccall "true" otherwise :: Bool
foreign import ccall "error" error :: String -> a
foreign import ccall "error" errorWithoutStackTrace :: String -> a
foreign import ccall "undefined" undefined :: a
foreign import ccall "same" id :: a -> a
foreign import ccall "second" seq :: a -> b -> b
foreign import ccall "concat" (++) :: [a] -> [a] -> [a]
foreign import ccall "reverse" reverse :: [a] -> [a]
foreign import ccall "repeat" copies_ :: a -> Int -> [a]
foreign import ccall "pow" (**) :: Floating a => a -> a -> a
foreign import ccall "atan2" atan2 :: RealFloat a => a -> a -> a
foreign import ccall "sqrt" sqrt :: Floating a => a -> a
foreign import ccall "exp" exp :: Floating a => a -> a
foreign import ccall "log" log :: Floating a => a -> a
foreign import ccall "sin" sin :: Floating a => a -> a
foreign import ccall "cos" cos :: Floating a => a -> a
foreign import ccall "tan" tan :: Floating a => a -> a
foreign import ccall "asin" asin :: Floating a => a -> a
foreign import ccall "acos" acos :: Floating a => a -> a
foreign import ccall "atan" atan :: Floating a => a -> a
foreign import ccall "sinh" sinh :: Floating a => a -> a
foreign import ccall "cosh" cosh :: Floating a => a -> a
foreign import ccall "tanh" tanh :: Floating a => a -> a
foreign import ccall "io" print :: Show a => a -> IO ()
foreign import ccall "io" putStr :: String -> IO ()
foreign import ccall "io" putStrLn :: String -> IO ()
foreign import ccall "io" getLine :: IO String
foreign import ccall "io" getContents :: IO String
foreign import ccall "io" readLn :: IO a
foreign import ccall "io" readFile :: String -> IO String
foreign import ccall "io" writeFile :: String -> String -> IO ()
foreign import ccall "io" interact :: (String -> String) -> IO ()

infixr 9 .
infixl 9 !!
infixr 8 ^, ^^, **
infixl 7 *, /, `div`, `mod`, `quot`, `rem`
infixl 6 +, -
infixr 6 <>
infixr 5 ++
infix 4 ==, /=, <, <=, >, >=, `elem`, `notElem`
infixl 4 <$>, <$, <*>, *>, <*
infixr 3 &&
infixr 2 ||
infixl 1 >>, >>=
infixr 1 =<<
infixr 0 $, $!, `seq`

type String = [Char]
type ShowS = String -> String
data Maybe a = Nothing | Just a deriving (Eq, Ord, Show)
data Either a b = Left a | Right b deriving (Eq, Ord, Show)
data Ordering = LT | EQ | GT deriving (Eq, Ord, Show, Enum, Bounded)

-- Functions, tuples and options

(.) :: (b -> c) -> (a -> b) -> a -> c
f . g = \x -> f (g x)
($), ($!) :: (a -> b) -> a -> b
f $ x = f x
f $! x = x `seq` f x
const :: a -> b -> a
const x _ = x
flip :: (a -> b -> c) -> b -> a -> c
flip f x y = f y x
until :: (a -> Bool) -> (a -> a) -> a -> a
until p f x = while_ (not . p) f x
fst :: (a, b) -> a
fst (a, _) = a
snd :: (a, b) -> b
snd (_, b) = b
curry :: ((a, b) -> c) -> a -> b -> c
curry f a b = f (a, b)
uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f (a, b) = f a b
maybe :: b -> (a -> b) -> Maybe a -> b
maybe _ f (Just x) = f x
maybe d _ _ = d
either :: (a -> c) -> (b -> c) -> Either a b -> c
either f _ (Left a) = f a
either _ g (Right b) = g b

-- Comparison

class Eq a where
  (==), (/=) :: a -> a -> Bool
  a == b = not (a /= b)
  a /= b = not (a == b)

class Ord a where
  compare :: a -> a -> Ordering
  (<), (<=), (>), (>=) :: a -> a -> Bool
  max, min :: a -> a -> a
  compare a b = if a == b then EQ else if a <= b then LT else GT
  a < b = compare a b == LT
  a <= b = compare a b /= GT
  a > b = compare a b == GT
  a >= b = compare a b /= LT
  max a b = if a <= b then b else a
  min a b = if a <= b then a else b

instance Eq Plain_ where { (==) = eq_; (/=) = ne_ }
instance Ord Plain_ where { (<) = lt_; (<=) = le_; (>) = gt_; (>=) = ge_ }
instance Eq [a] where
  xs == ys = size_ xs == size_ ys && and (zipWith (==) xs ys)
instance Ord [a] where
  compare xs ys = let i = position_ (\(x, y) -> compare x y /= EQ) (zip xs ys)
    in if i < min (size_ xs) (size_ ys) then compare (item_ xs i) (item_ ys i) else compare (size_ xs) (size_ ys)
instance Eq (a, b) where
  (a, b) == (x, y) = a == x && b == y
instance Eq (a, b, c) where
  (a, b, c) == (x, y, z) = a == x && b == y && c == z
instance Eq (a, b, c, d) where
  (a, b, c, d) == (w, x, y, z) = a == w && (b, c, d) == (x, y, z)
instance Ord (a, b) where
  compare (a, b) (x, y) = case compare a x of { EQ -> compare b y; other -> other }
  (a, b) < (x, y) = case compare a x of { EQ -> b < y; other -> other == LT }
  a > b = b < a
  a <= b = not (b < a)
  a >= b = not (a < b)
instance Ord (a, b, c) where
  compare (a, b, c) (x, y, z) = compare (a, (b, c)) (x, (y, z))
  (a, b, c) < (x, y, z) = (a, (b, c)) < (x, (y, z))
  a > b = b < a
  a <= b = not (b < a)
  a >= b = not (a < b)
instance Ord (a, b, c, d) where
  compare (a, b, c, d) (w, x, y, z) = compare (a, (b, c, d)) (w, (x, y, z))
  (a, b, c, d) < (w, x, y, z) = (a, (b, c, d)) < (w, (x, y, z))
  a > b = b < a
  a <= b = not (b < a)
  a >= b = not (a < b)

-- Numbers

class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInteger :: Integer -> a
  a - b = a + negate b
  negate a = 0 - a

class Integral a where
  div, mod, quot, rem :: a -> a -> a
  toInteger :: a -> Integer

class Fractional a where
  (/) :: a -> a -> a
  fromDouble_ :: Double -> a

class Real a where
  toDouble_ :: a -> Double

instance Num Int where
  { (+) = add_; (-) = sub_; (*) = mul_; negate = neg_; abs = abs_; signum x = sign_ x; fromInteger = same_ }
instance Num Integer where
  { (+) = exactAdd_; (-) = exactSub_; (*) = exactMul_; signum x = sign_ x; fromInteger = same_
  ; abs x = if x < 0 then negate x else x }
instance Num Double where
  { (+) = add_; (-) = sub_; (*) = mul_; negate = neg_; abs = abs_; signum x = sign_ x; fromInteger = double_ }
instance Integral Int where { div = div_; mod = mod_; quot = quot_; rem = rem_; toInteger = same_ }
instance Integral Integer where { div = div_; mod = mod_; quot = quot_; rem = rem_; toInteger = same_ }
instance Fractional Double where { (/) = divide_; fromDouble_ = same_ }
instance Real Int where { toDouble_ = double_ }
instance Real Integer where { toDouble_ = double_ }
instance Real Double where { toDouble_ = same_ }

sign_ :: Num a => a -> a
sign_ x = if x > 0 then 1 else if x < 0 then -1 else x
subtract :: Num a => a -> a -> a
subtract a b = b - a
even, odd :: Integral a => a -> Bool
even n = rem n 2 == 0
odd n = rem n 2 /= 0
divMod, quotRem :: Integral a => a -> a -> (a, a)
divMod a b = (div a b, mod a b)
quotRem a b = (quot a b, rem a b)
gcd, lcm :: Integral a => a -> a -> a
gcd x y = fst (while_ (\(_, b) -> b /= 0) (\(a, b) -> (b, rem a b)) (abs x, abs y))
lcm x y = if x == 0 || y == 0 then 0 else abs (quot x (gcd x y) * y)
fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = fromInteger (toInteger n)
realToFrac :: (Real a, Fractional b) => a -> b
realToFrac x = fromDouble_ (toDouble_ x)
recip :: Fractional a => a -> a
recip x = 1 / x
pi :: Floating a => a
pi = 3.141592653589793
logBase :: Floating a => a -> a -> a
logBase b x = log x / log b
truncate, floor, ceiling, round :: (RealFrac a, Integral b) => a -> b
truncate x = fromInteger (whole_ x)
floor x = fromInteger (whole_ (floor_ x))
ceiling x = fromInteger (whole_ (ceiling_ x))
round x = fromInteger (whole_ (round_ x))
properFraction :: (RealFrac a, Integral b) => a -> (b, a)
properFraction x = (truncate x, x - fromInteger (whole_ x))
isNaN, isInfinite :: RealFloat a => a -> Bool
isNaN x = x /= x
isInfinite x = abs x == 1 / 0

-- The products are taken in GHC's order, which decides how a Double rounds.
(^) :: (Num a, Integral b) => a -> b -> a
x ^ n
  | n < 0 = error "Negative exponent"
  | n == 0 = 1
  | otherwise = case unrolled_ (even . snd) (\(y, k) -> (y * y, quot k 2)) (x, n) of
      (first, count) -> case unrolled_ (\(_, k, _) -> k > 0) step (first, quot count 2, first) of (_, _, z) -> z
  where step (y, k, z) = let s = y * y in (s, quot k 2, if odd k then s * z else z)
(^^) :: (Fractional a, Integral b) => a -> b -> a
x ^^ n = if n >= 0 then x ^ n else recip (x ^ negate n)

class Bounded a where
  minBound, maxBound :: a

instance Bounded Int where { minBound = -9223372036854775808; maxBound = 9223372036854775807 }
instance Bounded Char where { minBound = '\0'; maxBound = '\1114111' }
instance Bounded Bool where { minBound = False; maxBound = True }

class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromThen, enumFromTo :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]
  succ x = toEnum (exactAdd_ (fromEnum x) 1)
  pred x = toEnum (exactSub_ (fromEnum x) 1)
  enumFrom x = map toEnum (from_ (fromEnum x) 1)
  enumFromThen x y = map toEnum (from_ (fromEnum x) (fromEnum y - fromEnum x))
  enumFromTo x y = map toEnum (range_ (fromEnum x) 1 (fromEnum y))
  enumFromThenTo x y z = map toEnum (range_ (fromEnum x) (exactSub_ (fromEnum y) (fromEnum x)) (fromEnum z))

from_ :: a -> a -> [a]
from_ first step = endless_ first (exactAdd_ step) id
range_ :: Int -> Int -> Int -> [Int]
range_ first step end
  | step == 0 = error "a range with a step of 0 is not supported"
  | otherwise = count_ first step (max 0 (exactAdd_ (div (exactSub_ end first) step) 1))

instance Enum Int where
  { toEnum = same_; fromEnum = same_; enumFrom x = from_ x 1; enumFromTo x y = range_ x 1 y
  ; enumFromThenTo x y z = range_ x (exactSub_ y x) z }
instance Enum Integer where
  { toEnum = same_; fromEnum = same_; enumFrom x = from_ x 1; enumFromTo x y = same_ (range_ (same_ x) 1 (same_ y))
  ; enumFromThenTo x y z = same_ (range_ (same_ x) (same_ (y - x)) (same_ z)) }
instance Enum Char where
  toEnum n = if n < 0 || n > 1114111 then error "Prelude.chr: bad argument" else char_ n
  fromEnum = code_
instance Enum Bool where
  toEnum n = if n == 0 || n == 1 then n == 1 else error "toEnum: bad argument"
  fromEnum b = if b then 1 else 0
  enumFrom b = enumFromTo b True
  enumFromThen a b = enumFromThenTo a b (b >= a)
instance Enum Double where
  succ x = x + 1
  pred x = x - 1
  toEnum = double_
  fromEnum x = truncate x
  enumFrom x = endless_ 0 (+ 1) (x +)
  enumFromThen x y = endless_ 0 (+ 1) (\k -> x + k * (y - x))
  enumFromTo x z = takeWhile (<= z + 0.5) (enumFrom x)
  enumFromThenTo x y z = takeWhile (\v -> if y >= x then v <= z + (y - x) / 2 else v >= z + (y - x) / 2) (enumFromThen x y)

-- Lists

single_ :: a -> [a]
single_ x = [x]
after_ :: [a] -> Int -> [a]
after_ xs i = slice_ xs i (size_ xs)
splice_ :: [a] -> Int -> Int -> [a] -> [a]
splice_ xs i j middle = slice_ xs 0 i ++ middle ++ after_ xs j
-- The first position at which the test holds, or the length.
position_ :: (a -> Bool) -> [a] -> Int
position_ p xs = while_ (\i -> i < size_ xs && not (p (item_ xs i))) (+ 1) 0
sortBy_ :: (a -> a -> Bool) -> [a] -> [a]
sortBy_ above xs = sort_ (\a b -> not (above a b)) xs

map :: (a -> b) -> [a] -> [b]
map f xs = if isEndless_ xs then endless_ xs rest_ (f . first_) else map_ f xs
filter, takeWhile, dropWhile :: (a -> Bool) -> [a] -> [a]
filter p xs
  | isEndless_ xs = endless_ (dropWhile (not . p) xs) (dropWhile (not . p) . rest_) first_
  | otherwise = filter_ p xs
takeWhile p xs
  | isEndless_ xs = snd (while_ (p . first_ . fst) (\(s, done) -> (rest_ s, done ++ [first_ s])) (xs, []))
  | otherwise = slice_ xs 0 (position_ (not . p) xs)
dropWhile p xs = if isEndless_ xs then while_ (p . first_) rest_ xs else after_ xs (position_ (not . p) xs)
mapMaybe_ :: (a -> Maybe b) -> [a] -> [b]
mapMaybe_ f xs
  | isEndless_ xs = map (\(Just y) -> y) (filter (maybe False (const True)) (map f xs))
  | otherwise = fold_ (\done x -> case f x of { Just y -> done ++ [y]; _ -> done }) [] xs
concatMap_ :: (a -> [b]) -> [a] -> [b]
concatMap_ f xs
  | isEndless_ xs = endless_ (fill (xs, f (first_ xs))) (\(s, ys) -> fill (s, after_ ys 1)) (\(_, ys) -> item_ ys 0)
  | otherwise = fold_ (\done x -> done ++ f x) [] xs
  where fill state = while_ (\(_, ys) -> size_ ys == 0) (\(s, _) -> let t = rest_ s in (t, f (first_ t))) state
take, drop :: Int -> [a] -> [a]
take n xs
  | not (isEndless_ xs) = slice_ xs 0 n
  | n <= 0 = []
  | otherwise = snd (while_ (\(_, done) -> size_ done < n) next (xs, [first_ xs]))
  where next (s, done) = let t = rest_ s in (t, done ++ [first_ t])
drop n xs = if isEndless_ xs then fst (while_ ((> 0) . snd) (\(s, k) -> (rest_ s, k - 1)) (xs, n)) else after_ xs n
head, last :: [a] -> a
head xs = if isEndless_ xs then first_ xs else if size_ xs == 0 then error "Prelude.head: empty list" else item_ xs 0
last xs = if size_ xs == 0 then error "Prelude.last: empty list" else item_ xs (size_ xs - 1)
tail, init, cycle :: [a] -> [a]
tail xs = if isEndless_ xs then rest_ xs else if size_ xs == 0 then error "Prelude.tail: empty list" else after_ xs 1
init xs = if size_ xs == 0 then error "Prelude.init: empty list" else slice_ xs 0 (size_ xs - 1)
cycle xs = if size_ xs == 0 then error "Prelude.cycle: empty list" else endless_ 0 (\i -> rem (i + 1) (size_ xs)) (item_ xs)
(!!) :: [a] -> Int -> a
xs !! i
  | i < 0 = error "Prelude.!!: negative index"
  | isEndless_ xs = first_ (drop i xs)
  | i >= size_ xs = error "Prelude.!!: index too large"
  | otherwise = item_ xs i
iterate :: (a -> a) -> a -> [a]
iterate f x = endless_ x f id
repeat :: a -> [a]
repeat x = endless_ x id id
replicate :: Int -> a -> [a]
replicate n x = copies_ x n
splitAt :: Int -> [a] -> ([a], [a])
splitAt n xs = (take n xs, drop n xs)
span, break :: (a -> Bool) -> [a] -> ([a], [a])
span p xs = let front = takeWhile p xs in (front, drop (size_ front) xs)
break p xs = span (not . p) xs
zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith f xs ys
  | isEndless_ xs && isEndless_ ys = endless_ (xs, ys) (\(a, b) -> (rest_ a, rest_ b)) (\(a, b) -> f (first_ a) (first_ b))
  | isEndless_ xs = both (take (size_ ys) xs) ys
  | isEndless_ ys = both xs (take (size_ xs) ys)
  | otherwise = both (slice_ xs 0 (size_ ys)) ys
  where both as bs = fold_ (\done a -> done ++ [f a (item_ bs (size_ done))]) [] as
zip :: [a] -> [b] -> [(a, b)]
zip xs ys = zipWith (,) xs ys
zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 f xs ys zs = zipWith (\(x, y) z -> f x y z) (zip xs ys) zs
zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 xs ys zs = zipWith3 (,,) xs ys zs
unzip :: [(a, b)] -> ([a], [b])
unzip pairs = (map fst pairs, map snd pairs)
unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 xs = (map (\(a, _, _) -> a) xs, map (\(_, b, _) -> b) xs, map (\(_, _, c) -> c) xs)
find_ :: (a -> Bool) -> [a] -> Maybe a
find_ p xs
  | isEndless_ xs = Just (first_ (dropWhile (not . p) xs))
  | otherwise = let i = position_ p xs in if i < size_ xs then Just (item_ xs i) else Nothing
lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup key pairs = fmap snd (find_ (\(k, _) -> key == k) pairs)
scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f z xs
  | isEndless_ xs = endless_ (z, xs) (\(total, s) -> (f total (first_ s), rest_ s)) fst
  | otherwise = fold_ (\done x -> done ++ [f (item_ done (size_ done - 1)) x]) [z] xs
scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr f z xs = reverse (scanl (flip f) z (reverse xs))
scanl1, scanr1 :: (a -> a -> a) -> [a] -> [a]
scanl1 f xs = if null xs then xs else scanl f (head xs) (tail xs)
scanr1 f xs = reverse (scanl1 (flip f) (reverse xs))

isSpace_ :: Char -> Bool
isSpace_ c = c == ' ' || (c >= '\t' && c <= '\r') || c == '\160' || (c > '\5759' && wide)
  where wide = c == '\5760' || (c >= '\8192' && c <= '\8202') || c == '\8239' || c == '\8287' || c == '\12288'
split_ :: (Char -> Bool) -> String -> [String]
split_ p s = snd (while_ (\(left, _) -> size_ left > 0) next (s, []))
  where next (left, done) = let i = position_ p left in (after_ left (i + 1), done ++ [slice_ left 0 i])
join_ :: [a] -> [[a]] -> [a]
join_ between parts = after_ (concatMap_ (between ++) parts) (size_ between)
words, lines :: String -> [String]
words s = filter_ (not . null) (split_ isSpace_ s)
lines s = split_ (== '\n') s
unwords, unlines :: [String] -> String
unwords parts = join_ " " parts
unlines parts = concatMap_ (++ "\n") parts

class Foldable t where
  foldr :: (a -> b -> b) -> b -> t a -> b
  foldMap :: Monoid m => (a -> m) -> t a -> m
  items_ :: t a -> [a]
  foldr f z t = fold_ (\rest x -> f x rest) z (reverse (foldMap single_ t))
  foldMap f t = foldr (\x rest -> f x <> rest) mempty t
  items_ t = foldr (:) [] t

instance Foldable [] where { items_ = same_; foldr f z xs = fold_ (\rest x -> f x rest) z (reverse xs) }
instance Foldable Maybe where { foldr f z m = maybe z (`f` z) m }
instance Foldable (Either e) where { foldr f z m = either (const z) (`f` z) m }

length :: Foldable t => t a -> Int
length t = size_ (items_ t)
null :: Foldable t => t a -> Bool
null t = let xs = items_ t in not (isEndless_ xs) && size_ xs == 0
foldl :: Foldable t => (b -> a -> b) -> b -> t a -> b
foldl f z t = fold_ f z (items_ t)
foldl1, foldr1 :: Foldable t => (a -> a -> a) -> t a -> a
foldl1 f t = case items_ t of { x : xs -> fold_ f x xs; _ -> error "Prelude.foldl1: empty list" }
foldr1 f t = case reverse (items_ t) of { x : xs -> fold_ (flip f) x xs; _ -> error "Prelude.foldr1: empty list" }
sum, product :: (Foldable t, Num a) => t a -> a
sum t = foldl (+) 0 t
product t = foldl (*) 1 t
maximum, minimum :: (Foldable t, Ord a) => t a -> a
maximum t = case items_ t of { x : xs -> fold_ max x xs; _ -> error "Prelude.maximum: empty list" }
minimum t = case items_ t of { x : xs -> fold_ min x xs; _ -> error "Prelude.minimum: empty list" }
any, all :: Foldable t => (a -> Bool) -> t a -> Bool
any p t = case find_ p (items_ t) of { Nothing -> False; _ -> True }
all p t = not (any (not . p) t)
and, or :: Foldable t => t Bool -> Bool
and t = all id t
or t = any id t
elem, notElem :: (Foldable t, Eq a) => a -> t a -> Bool
elem x t = any (x ==) t
notElem x t = not (elem x t)
concat :: Foldable t => t [a] -> [a]
concat t = concatMap_ id (items_ t)
concatMap :: Foldable t => (a -> [b]) -> t a -> [b]
concatMap f t = concatMap_ f (items_ t)

-- Text

class Show a where
  showsPrec :: Int -> a -> ShowS
  show :: a -> String
  showList :: [a] -> ShowS
  showsPrec _ x s = show x ++ s
  show x = showsPrec 0 x ""
  showList xs s = "[" ++ join_ "," (map_ show xs) ++ "]" ++ s

shows :: Show a => a -> ShowS
shows x s = showsPrec 0 x s
showString :: String -> ShowS
showString text s = text ++ s
showChar :: Char -> ShowS
showChar c s = c : s
showParen :: Bool -> ShowS -> ShowS
showParen b f s = if b then '(' : f (')' : s) else f s
brackets_ :: Bool -> String -> String
brackets_ b text = if b then "(" ++ text ++ ")" else text

instance Show Int where { show = digits_; showsPrec d n s = brackets_ (d > 6 && n < 0) (digits_ n) ++ s }
instance Show Integer where { show = digits_; showsPrec d n s = brackets_ (d > 6 && n < 0) (digits_ n) ++ s }
instance Show Bool where { show b = if b then "True" else "False" }
instance Show () where { show _ = "()" }
instance Show [a] where { show xs = showList xs "" }
instance Show (a, b) where { show (a, b) = "(" ++ show a ++ "," ++ show b ++ ")" }
instance Show (a, b, c) where { show (a, b, c) = init (show (a, b)) ++ "," ++ show c ++ ")" }
instance Show (a, b, c, d) where { show (a, b, c, d) = init (show (a, b, c)) ++ "," ++ show d ++ ")" }
instance Show (a, b, c, d, e) where { show (a, b, c, d, e) = init (show (a, b, c, d)) ++ "," ++ show e ++ ")" }
instance Show Double where
  showsPrec d x s = (if x < 0 || 1 / x < 0 then brackets_ (d > 6) ('-' : size) else size) ++ s
    where
      size = if isNaN x then "NaN" else if isInfinite x then "Infinity" else written (decimal_ x)
      written (ds, e)
        | e == -1 = "0." ++ ds
        | e >= 0 && e < 7 = point (e + 1) ds
        | otherwise = point 1 ds ++ "e" ++ digits_ e
      point n ds = slice_ (ds ++ "0000000") 0 n ++ "." ++ (if size_ ds > n then after_ ds n else "0")
instance Show Char where
  show c = if c == '\'' then "'\\''" else "'" ++ escape_ c ++ "'"
  showList cs s = "\"" ++ fst (fold_ add ("", ' ') cs) ++ "\"" ++ s
    where
      add (done, before) c = (done ++ gap before c ++ (if c == '"' then "\\\"" else escape_ c), c)
      gap before c = if (before > '\DEL' && c >= '0' && c <= '9') || (before == '\SO' && c == 'H') then "\\&" else ""

escape_ :: Char -> String
escape_ c
  | c == '\\' = "\\\\"
  | c == '\DEL' = "\\DEL"
  | c > '\DEL' = '\\' : digits_ (code_ c)
  | c >= ' ' = [c]
  | otherwise = '\\' : filter_ (/= ' ') (slice_ names (3 * code_ c) (3 * code_ c + 3))
  where names = "NULSOHSTXETXEOTENQACKa  b  t  n  v  f  r  SO SI DLEDC1DC2DC3DC4NAKSYNETBCANEM SUBESCFS GS RS US "

class Read a where
  parse_ :: String -> Maybe a

instance Read Int where { parse_ s = signed_ natural_ s }
instance Read Integer where { parse_ s = signed_ natural_ s }
instance Read Double where { parse_ s = signed_ fraction_ s }

read :: Read a => String -> a
read s = case parse_ s of { Just x -> x; _ -> error "Prelude.read: no parse" }
signed_ :: Num a => (String -> Maybe a) -> String -> Maybe a
signed_ unsigned s
  | take 1 ds == "(" || elem (take 2 ds) ["0x", "0X", "0o", "0O"] = error "reading a number in this form is not supported"
  | otherwise = fmap (\x -> if isNegative then negate x else x) (unsigned ds)
  where
    text = unwords (words s)
    isNegative = take 1 text == "-"
    ds = if isNegative then dropWhile (== ' ') (after_ text 1) else text
natural_ :: Num a => String -> Maybe a
natural_ ds
  | null ds || any (\c -> c < '0' || c > '9') ds = Nothing
  | otherwise = Just (fold_ (\n c -> n * 10 + fromIntegral (code_ c - 48)) 0 ds)
-- Up to 15 digits are exact, so one division rounds correctly.
fraction_ :: String -> Maybe Double
fraction_ s
  | s == "NaN" || s == "Infinity" || (isNumeric && (size_ s > 15 || any (\c -> c == 'e' || c == 'E') s)) =
      error "reading a Double with an exponent or over 15 digits is not supported"
  | not isNumeric || after == "." = Nothing
  | otherwise = fmap (/ 10 ^ max 0 (size_ after - 1)) (natural_ (before ++ after_ after 1))
  where
    (before, after) = break (== '.') s
    isNumeric = take 1 s >= "0" && take 1 s <= "9"

-- Monoids and monads

class Semigroup a where
  (<>) :: a -> a -> a

class Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a
  mappend a b = a <> b
  mconcat xs = foldr (<>) mempty xs

instance Semigroup [a] where { (<>) = (++) }
instance Monoid [a] where { mempty = [] }
instance Semigroup Ordering where { a <> b = if a == EQ then b else a }
instance Monoid Ordering where { mempty = EQ }
instance Semigroup (a -> b) where { (<>) f g x = f x <> g x }
instance Monoid (a -> b) where { mempty _ = mempty }
instance Semigroup (Maybe a) where { a <> b = maybe b (\x -> Just (maybe x (x <>) b)) a }
instance Monoid (Maybe a) where { mempty = Nothing }
instance Semigroup (a, b) where { (a, b) <> (x, y) = (a <> x, b <> y) }
instance Monoid (a, b) where { mempty = (mempty, mempty) }

class Functor f where
  fmap :: (a -> b) -> f a -> f b

class Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b
  traverseList_ :: (a -> f b) -> [a] -> f [b]  -- a method, as foldList_ is, so that an instance can make it one loop
  traverseList_ f xs = fold_ (\m x -> fmap (\done y -> done ++ [y]) m <*> f x) (pure []) xs

class Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  (>>) :: m a -> m b -> m b
  return :: a -> m a
  a >> b = a >>= \_ -> b
  return x = pure x
  foldList_ :: (b -> a -> m b) -> b -> [a] -> m b
  foldList_ f z xs = foldl (\m x -> m >>= \state -> f state x) (pure z) xs

class MonadFail m where
  fail :: String -> m a

mismatch_ :: MonadFail m => m a
mismatch_ = fail "the pattern does not match the value"

instance Functor [] where { fmap f xs = map f xs }
instance Applicative [] where { pure x = [x]; fs <*> xs = concatMap_ (\f -> map f xs) fs }
instance Monad [] where { xs >>= f = concatMap_ f xs }
instance MonadFail [] where { fail _ = [] }
instance Functor Maybe where { fmap f m = m >>= \x -> Just (f x) }
instance Applicative Maybe where { pure x = Just x; a <*> b = case a of { Just f -> fmap f b; _ -> Nothing } }
instance Monad Maybe where { m >>= f = case m of { Just x -> f x; _ -> Nothing } }
instance MonadFail Maybe where { fail _ = Nothing }
instance Functor ((,) a) where { fmap f (a, b) = (a, f b) }
instance Functor (Either e) where { fmap f m = m >>= \x -> Right (f x) }
instance Applicative (Either e) where { pure x = Right x; a <*> b = case a of { Right f -> fmap f b; Left e -> Left e } }
instance Monad (Either e) where { m >>= f = case m of { Right x -> f x; Left e -> Left e } }

(<$>) :: Functor f => (a -> b) -> f a -> f b
f <$> x = fmap f x
(<$) :: Functor f => a -> f b -> f a
a <$ x = fmap (const a) x
(*>) :: Applicative f => f a -> f b -> f b
a *> b = (id <$ a) <*> b
(<*) :: Applicative f => f a -> f b -> f a
a <* b = fmap const a <*> b
(=<<) :: Monad m => (a -> m b) -> m a -> m b
f =<< m = m >>= f

class Traversable t where
  traverse :: Applicative f => (a -> f b) -> t a -> f (t b)

instance Traversable [] where { traverse f xs = traverseList_ f xs }
instance Traversable Maybe where { traverse f m = case m of { Just x -> fmap Just (f x); _ -> pure Nothing } }

mapM :: (Traversable t, Monad m) => (a -> m b) -> t a -> m (t b)
mapM f t = traverse f t
sequence, sequenceA :: (Traversable t, Applicative f) => t (f a) -> f (t a)
sequence t = traverse id t
sequenceA t = traverse id t
mapM_ :: (Foldable t, Monad m) => (a -> m b) -> t a -> m ()
mapM_ f t = foldList_ (\_ x -> () <$ f x) () (items_ t)
sequence_ :: (Foldable t, Monad m) => t (m a) -> m ()
sequence_ t = mapM_ id t
