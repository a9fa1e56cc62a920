-- The small modules: Data.Maybe, Data.Either, Data.Ord, Data.Function, Data.Tuple, Data.Int and Text.Read.

infixl 1 &
infixl 0 `on`

type Int64 = Int
newtype Down a = Down a deriving (Eq)
instance Ord (Down a) where { compare (Down a) (Down b) = compare b a }

comparing :: Ord b => (a -> b) -> a -> a -> Ordering
comparing f a b = compare (f a) (f b)
on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on f g a b = f (g a) (g b)
fix :: ((a -> b) -> a -> b) -> a -> b
fix f x = f (fix f) x
(&) :: a -> (a -> b) -> b
x & f = f x
swap :: (a, b) -> (b, a)
swap (a, b) = (b, a)
readMaybe :: Read a => String -> Maybe a
readMaybe s = parse_ s

fromMaybe :: a -> Maybe a -> a
fromMaybe _ (Just x) = x
fromMaybe d _ = d
fromJust :: Maybe a -> a
fromJust m = case m of { Just x -> x; _ -> error "Maybe.fromJust: Nothing" }
isJust, isNothing :: Maybe a -> Bool
isJust m = not (isNothing m)
isNothing m = case m of { Nothing -> True; _ -> False }
mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe f xs = mapMaybe_ f xs
catMaybes :: [Maybe a] -> [a]
catMaybes xs = mapMaybe_ id xs
listToMaybe :: [a] -> Maybe a
listToMaybe xs = if null xs then Nothing else Just (head xs)
maybeToList :: Maybe a -> [a]
maybeToList m = maybe [] single_ m

lefts :: [Either a b] -> [a]
lefts xs = [a | Left a <- xs]
rights :: [Either a b] -> [b]
rights xs = [b | Right b <- xs]
partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers xs = (lefts xs, rights xs)
isLeft, isRight :: Either a b -> Bool
isLeft e = case e of { Left _ -> True; _ -> False }
isRight e = not (isLeft e)
fromLeft :: a -> Either a b -> a
fromLeft d e = case e of { Left a -> a; _ -> d }
fromRight :: b -> Either a b -> b
fromRight d e = case e of { Right b -> b; _ -> d }
