-- A set is a sorted table of its items.

infixl 9 \\

newtype Set a = Set_ (Table_ a)
instance Eq (Set a) where { a == b = size a == size b && toList a == toList b }
instance Ord (Set a) where { compare a b = compare (toList a) (toList b) }
instance Foldable Set where { items_ s = toList s; foldr f z s = foldr f z (toList s) }
instance Semigroup (Set a) where { a <> b = union a b }
instance Monoid (Set a) where { mempty = empty }
instance Show (Set a) where { showsPrec d t s = brackets_ (d > 10) ("fromList " ++ show (toList t)) ++ s }

empty :: Set a
empty = Set_ (table_ [])
singleton :: a -> Set a
singleton x = Set_ (table_ [x])
toList, toAscList, elems :: Set a -> [a]
toList (Set_ t) = entries_ t
toAscList s = toList s
elems s = toList s
size :: Set a -> Int
size (Set_ t) = entryCount_ t
null :: Set a -> Bool
null s = size s == 0
fromList :: Ord a => [a] -> Set a
fromList xs = fold_ (flip insert) empty xs
fromDistinctAscList :: [a] -> Set a
fromDistinctAscList xs = Set_ (table_ xs)
member, notMember :: Ord a => a -> Set a -> Bool
member x (Set_ t) = snd (locate_ id x t)
notMember x s = not (member x s)

insert, delete :: Ord a => a -> Set a -> Set a
insert x (Set_ t) = Set_ (put_ t (locate_ id x t) x)
delete x (Set_ t) = Set_ (delete_ t (locate_ id x t))
union, intersection, difference, (\\) :: Ord a => Set a -> Set a -> Set a
union a b = fold_ add (if isLeftSmall then b else a) (toList (if isLeftSmall then a else b))
  where
    isLeftSmall = size a <= size b
    add (Set_ t) x = case locate_ id x t of place -> if snd place && not isLeftSmall then Set_ t else Set_ (put_ t place x)
intersection a b = filter (`member` b) a
difference a b = filter (`notMember` b) a
a \\ b = difference a b
unions :: Ord a => [Set a] -> Set a
unions sets = fold_ union empty sets
isSubsetOf, disjoint :: Ord a => Set a -> Set a -> Bool
isSubsetOf a b = all (`member` b) (toList a)
disjoint a b = null (intersection a b)
filter :: (a -> Bool) -> Set a -> Set a
filter p s = Set_ (table_ (filter_ p (toList s)))
map :: Ord b => (a -> b) -> Set a -> Set b
map f s = fromList (map_ f (toList s))
findMin, findMax :: Set a -> a
findMin (Set_ t) = least_ "Set.findMin: empty set has no minimal element" t
findMax (Set_ t) = greatest_ "Set.findMax: empty set has no maximal element" t
deleteMin :: Set a -> Set a
deleteMin (Set_ t) = Set_ (delete_ t (0, entryCount_ t > 0))
deleteFindMin :: Set a -> (a, Set a)
deleteFindMin s = (findMin s, deleteMin s)
minView :: Set a -> Maybe (a, Set a)
minView s = if null s then Nothing else Just (deleteFindMin s)
