-- An array is its bounds and its items. Every item must be given.

infixl 9 !, //

class Ix i where
  range :: (i, i) -> [i]
  inRange :: (i, i) -> i -> Bool
  rangeSize :: (i, i) -> Int
  offset_ :: (i, i) -> i -> Int
  range (low, high) = [low .. high]
  inRange (low, high) i = low <= i && i <= high
  rangeSize (low, high) = max 0 (fromEnum high - fromEnum low + 1)
  offset_ (low, _) i = fromEnum i - fromEnum low

instance Ix Int
instance Ix Integer
instance Ix Char
instance Ix (a, b) where
  range ((a, b), (c, d)) = [(i, j) | i <- range (a, c), j <- range (b, d)]
  inRange ((a, b), (c, d)) (i, j) = inRange (a, c) i && inRange (b, d) j
  rangeSize ((a, b), (c, d)) = rangeSize (a, c) * rangeSize (b, d)
  offset_ ((a, b), (c, d)) (i, j) = offset_ (a, c) i * rangeSize (b, d) + offset_ (b, d) j

data Array i e = Array_ (i, i) [e] deriving (Eq)
instance Functor (Array i) where { fmap f (Array_ limits xs) = Array_ limits (map_ f xs) }
instance Foldable (Array i) where { items_ a = elems a; foldr f z a = foldr f z (elems a) }

index :: Ix i => (i, i) -> i -> Int
index limits i = if inRange limits i then offset_ limits i else error "Error in array index"
listArray :: Ix i => (i, i) -> [e] -> Array i e
listArray limits xs = let found = take (rangeSize limits) xs in
  if size_ found < rangeSize limits then error "an array with undefined items is not supported" else Array_ limits found
array :: Ix i => (i, i) -> [(i, e)] -> Array i e
array limits pairs = listArray limits (mapMaybe_ id (elems (accumArray (const Just) Nothing limits pairs)))
accumArray :: Ix i => (e -> a -> e) -> e -> (i, i) -> [(i, a)] -> Array i e
accumArray f z limits pairs = accum f (Array_ limits (replicate (rangeSize limits) z)) pairs
accum :: Ix i => (e -> a -> e) -> Array i e -> [(i, a)] -> Array i e
accum f (Array_ limits xs) pairs = Array_ limits (fold_ change xs pairs)
  where change ys (i, a) = let at = index limits i in withItem_ ys at (f (item_ ys at) a)
(//) :: Ix i => Array i e -> [(i, e)] -> Array i e
a // pairs = accum (\_ new -> new) a pairs
(!) :: Ix i => Array i e -> i -> e
a ! i = item_ (elems a) (index (bounds a) i)
bounds :: Array i e -> (i, i)
bounds (Array_ limits _) = limits
elems :: Array i e -> [e]
elems (Array_ _ xs) = xs
indices :: Ix i => Array i e -> [i]
indices a = range (bounds a)
assocs :: Ix i => Array i e -> [(i, e)]
assocs a = zip (indices a) (elems a)
