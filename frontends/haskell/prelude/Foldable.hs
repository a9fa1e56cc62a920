import Control.Applicative

toList :: Foldable t => t a -> [a]
toList t = items_ t
fold :: (Foldable t, Monoid m) => t m -> m
fold t = foldMap id t
asum :: (Foldable t, Alternative f) => t (f a) -> f a
asum t = foldr (<|>) empty t
traverse_ :: (Foldable t, Applicative f) => (a -> f b) -> t a -> f ()
traverse_ f t = void (traverse f (items_ t))
for_ :: (Foldable t, Applicative f) => t a -> (a -> f b) -> f ()
for_ t f = traverse_ f t
