-- A map is a sorted table of its pairs.
import qualified Prelude as P
import qualified Data.Set as Set

infixl 9 !, !?, \\

newtype Map k v = Map_ (Table_ (k, v))
instance Eq (Map k v) where { a == b = size a == size b && toList a == toList b }
instance Functor (Map k) where { fmap f m = map f m }
instance Foldable (Map k) where { items_ m = elems m; foldr f z m = foldr f z m }
instance Ord (Map k v) where { compare a b = compare (toList a) (toList b) }
instance Semigroup (Map k v) where { a <> b = union a b }
instance Monoid (Map k v) where { mempty = empty }
instance Show (Map k v) where { showsPrec d m s = brackets_ (d > 10) ("fromList " ++ show (toList m)) ++ s }

sorted_ :: [(k, v)] -> Map k v
sorted_ pairs = Map_ (table_ pairs)

empty :: Map k v
empty = sorted_ []
singleton :: k -> v -> Map k v
singleton k v = sorted_ [(k, v)]
keys :: Map k v -> [k]
keys m = map_ fst (toList m)
elems :: Map k v -> [v]
elems m = map_ snd (toList m)
size :: Map k v -> Int
size (Map_ t) = entryCount_ t
null :: Map k v -> Bool
null m = size m == 0
toList, toAscList, toDescList, assocs :: Map k v -> [(k, v)]
toList (Map_ t) = entries_ t
toAscList m = toList m
toDescList m = reverse (toList m)
assocs m = toList m
fromList :: Ord k => [(k, v)] -> Map k v
fromList pairs = fromListWith const pairs
fromListWith :: Ord k => (v -> v -> v) -> [(k, v)] -> Map k v
fromListWith f pairs = fold_ (\m (k, v) -> insertWith f k v m) empty pairs

lookup :: Ord k => k -> Map k v -> Maybe v
lookup k (Map_ t) = case locate_ fst k t of (i, found) -> if found then Just (snd (entry_ t i)) else Nothing
(!?) :: Ord k => Map k v -> k -> Maybe v
m !? k = lookup k m
(!) :: Ord k => Map k v -> k -> v
m ! k = case lookup k m of { Just v -> v; _ -> error "Map.!: given key is not an element in the map" }
findWithDefault :: Ord k => v -> k -> Map k v -> v
findWithDefault d k m = case lookup k m of { Just v -> v; _ -> d }
member, notMember :: Ord k => k -> Map k v -> Bool
member k (Map_ t) = snd (locate_ fst k t)
notMember k m = not (member k m)

alter :: Ord k => (Maybe v -> Maybe v) -> k -> Map k v -> Map k v
alter f k (Map_ t) = case locate_ fst k t of
  place@(i, found) -> case f (if found then Just (snd (entry_ t i)) else Nothing) of
    Just v -> Map_ (put_ t place (k, v))
    Nothing -> Map_ (delete_ t place)
insert :: Ord k => k -> v -> Map k v -> Map k v
insert k v (Map_ t) = Map_ (put_ t (locate_ fst k t) (k, v))
insertWith :: Ord k => (v -> v -> v) -> k -> v -> Map k v -> Map k v
insertWith f k v m = alter (Just . maybe v (f v)) k m
adjust :: Ord k => (v -> v) -> k -> Map k v -> Map k v
adjust f k (Map_ t) = case locate_ fst k t of
  (i, found) -> Map_ (if found then replace_ t i (k, f (snd (entry_ t i))) else t)
delete :: Ord k => k -> Map k v -> Map k v
delete k (Map_ t) = Map_ (delete_ t (locate_ fst k t))
update :: Ord k => (v -> Maybe v) -> k -> Map k v -> Map k v
update f k m = alter (>>= f) k m
union :: Ord k => Map k v -> Map k v -> Map k v
union a b = unionWith const a b
unionWith :: Ord k => (v -> v -> v) -> Map k v -> Map k v -> Map k v
unionWith f a b = fold_ add (if isLeftSmall then b else a) (toList (if isLeftSmall then a else b))
  where
    isLeftSmall = size a <= size b
    add (Map_ t) (k, v) = case locate_ fst k t of
      (i, False) -> Map_ (insert_ t i (k, v))
      (i, True) -> case if isLeftSmall then ((k, v), entry_ t i) else (entry_ t i, (k, v)) of
        ((key, x), (_, y)) -> Map_ (replace_ t i (key, f x y))
unions :: Ord k => [Map k v] -> Map k v
unions ms = unionsWith const ms
unionsWith :: Ord k => (v -> v -> v) -> [Map k v] -> Map k v
unionsWith f ms = fold_ (unionWith f) empty ms
intersection, difference, (\\) :: Ord k => Map k a -> Map k b -> Map k a
intersection a b = intersectionWith const a b
difference a b = filterWithKey (\k _ -> notMember k b) a
a \\ b = difference a b
intersectionWith :: Ord k => (a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWith f a b = sorted_ [(k, f x y) | (k, x) <- toList a, Just y <- [lookup k b]]

lookupMin, lookupMax :: Map k v -> Maybe (k, v)
lookupMin m = if null m then Nothing else Just (findMin m)
lookupMax m = if null m then Nothing else Just (findMax m)
findMin, findMax :: Map k v -> (k, v)
findMin (Map_ t) = least_ "Map.findMin: empty map has no minimal element" t
findMax (Map_ t) = greatest_ "Map.findMax: empty map has no maximal element" t
deleteMin :: Map k v -> Map k v
deleteMin (Map_ t) = Map_ (delete_ t (0, entryCount_ t > 0))
minViewWithKey :: Map k v -> Maybe ((k, v), Map k v)
minViewWithKey m = fmap (\first -> (first, deleteMin m)) (lookupMin m)
keysSet :: Map k v -> Set.Set k
keysSet m = Set.fromDistinctAscList (keys m)

map :: (a -> b) -> Map k a -> Map k b
map f m = mapWithKey (const f) m
mapWithKey :: (k -> a -> b) -> Map k a -> Map k b
mapWithKey f m = sorted_ (map_ (\(k, v) -> (k, f k v)) (toList m))
filter :: (v -> Bool) -> Map k v -> Map k v
filter p m = filterWithKey (const p) m
filterWithKey :: (k -> v -> Bool) -> Map k v -> Map k v
filterWithKey p m = sorted_ (filter_ (uncurry p) (toList m))
mapMaybe :: (a -> Maybe b) -> Map k a -> Map k b
mapMaybe f m = sorted_ [(k, b) | (k, a) <- toList m, Just b <- [f a]]
mapKeys :: Ord j => (k -> j) -> Map k v -> Map j v
mapKeys f m = fromList (map_ (\(k, v) -> (f k, v)) (toList m))
partition :: (v -> Bool) -> Map k v -> (Map k v, Map k v)
partition p m = (filter p m, filter (not . p) m)
foldl, foldl' :: (b -> a -> b) -> b -> Map k a -> b
foldl f z m = fold_ f z (elems m)
foldl' f z m = foldl f z m
foldr :: (a -> b -> b) -> b -> Map k a -> b
foldr f z m = P.foldr f z (elems m)
foldrWithKey :: (k -> a -> b -> b) -> b -> Map k a -> b
foldrWithKey f z m = P.foldr (uncurry f) z (toList m)
foldlWithKey :: (b -> k -> a -> b) -> b -> Map k a -> b
foldlWithKey f z m = fold_ (\state (k, v) -> f state k v) z (toList m)
