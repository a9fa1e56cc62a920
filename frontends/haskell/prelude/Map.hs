-- A map is its keys in order, and their values.
import qualified Prelude as P
import qualified Data.Set as Set

infixl 9 !, !?, \\

data Map k v = Map_ [k] [v] deriving (Eq)
instance Functor (Map k) where { fmap f m = map f m }
instance Foldable (Map k) where { items_ m = elems m; foldr f z m = foldr f z m }
instance Ord (Map k v) where { compare a b = compare (toList a) (toList b) }
instance Semigroup (Map k v) where { a <> b = union a b }
instance Monoid (Map k v) where { mempty = empty }
instance Show (Map k v) where { showsPrec d m s = brackets_ (d > 10) ("fromList " ++ show (toList m)) ++ s }

-- Where a key is or belongs, and whether it is there.
locate_ :: Ord k => k -> [k] -> (Int, Bool)
locate_ k ks = let i = search_ (>= k) ks in (i, i < size_ ks && item_ ks i <= k)
sorted_ :: [(k, v)] -> Map k v
sorted_ pairs = Map_ (map_ fst pairs) (map_ snd pairs)

empty :: Map k v
empty = Map_ [] []
singleton :: k -> v -> Map k v
singleton k v = Map_ [k] [v]
keys :: Map k v -> [k]
keys (Map_ ks _) = ks
elems :: Map k v -> [v]
elems (Map_ _ vs) = vs
size :: Map k v -> Int
size m = size_ (keys m)
null :: Map k v -> Bool
null m = size m == 0
toList, toAscList, toDescList, assocs :: Map k v -> [(k, v)]
toList (Map_ ks vs) = zip ks vs
toAscList m = toList m
toDescList m = reverse (toList m)
assocs m = toList m
fromList :: Ord k => [(k, v)] -> Map k v
fromList pairs = fromListWith const pairs
fromListWith :: Ord k => (v -> v -> v) -> [(k, v)] -> Map k v
fromListWith f pairs = fold_ (\m (k, v) -> insertWith f k v m) empty pairs

lookup :: Ord k => k -> Map k v -> Maybe v
lookup k (Map_ ks vs) = case locate_ k ks of (i, found) -> if found then Just (item_ vs i) else Nothing
(!?) :: Ord k => Map k v -> k -> Maybe v
m !? k = lookup k m
(!) :: Ord k => Map k v -> k -> v
m ! k = case lookup k m of { Just v -> v; _ -> error "Map.!: given key is not an element in the map" }
findWithDefault :: Ord k => v -> k -> Map k v -> v
findWithDefault d k m = case lookup k m of { Just v -> v; _ -> d }
member, notMember :: Ord k => k -> Map k v -> Bool
member k m = snd (locate_ k (keys m))
notMember k m = not (member k m)

alter :: Ord k => (Maybe v -> Maybe v) -> k -> Map k v -> Map k v
alter f k (Map_ ks vs) = case locate_ k ks of
  (i, found) ->
    let j = if found then i + 1 else i
        new = maybe [] single_ (f (if found then Just (item_ vs i) else Nothing))
    in Map_ (splice_ ks i j (slice_ [k] 0 (size_ new))) (splice_ vs i j new)
insert :: Ord k => k -> v -> Map k v -> Map k v
insert k v m = alter (const (Just v)) k m
insertWith :: Ord k => (v -> v -> v) -> k -> v -> Map k v -> Map k v
insertWith f k v m = alter (Just . maybe v (f v)) k m
adjust :: Ord k => (v -> v) -> k -> Map k v -> Map k v
adjust f k m = alter (fmap f) k m
delete :: Ord k => k -> Map k v -> Map k v
delete k m = alter (const Nothing) k m
update :: Ord k => (v -> Maybe v) -> k -> Map k v -> Map k v
update f k m = alter (>>= f) k m
union :: Ord k => Map k v -> Map k v -> Map k v
union a b = unionWith const a b
unionWith :: Ord k => (v -> v -> v) -> Map k v -> Map k v -> Map k v
unionWith f a b = fold_ (\m (k, v) -> insertWith f k v m) b (toList a)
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
findMin (Map_ ks vs) = (head ks, head vs)
findMax (Map_ ks vs) = (last ks, last vs)
deleteMin :: Map k v -> Map k v
deleteMin (Map_ ks vs) = Map_ (after_ ks 1) (after_ vs 1)
minViewWithKey :: Map k v -> Maybe ((k, v), Map k v)
minViewWithKey m = fmap (\first -> (first, deleteMin m)) (lookupMin m)
keysSet :: Map k v -> Set.Set k
keysSet m = Set.fromDistinctAscList (keys m)

map :: (a -> b) -> Map k a -> Map k b
map f (Map_ ks vs) = Map_ ks (map_ f vs)
mapWithKey :: (k -> a -> b) -> Map k a -> Map k b
mapWithKey f (Map_ ks vs) = Map_ ks (zipWith f ks vs)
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
