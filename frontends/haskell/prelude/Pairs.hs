-- Data.Bifunctor, and Control.Arrow on functions.

infixr 3 &&&, ***
infixr 1 >>>

class Bifunctor p where
  bimap :: (a -> b) -> (c -> d) -> p a c -> p b d
  first :: (a -> b) -> p a c -> p b c
  second :: (c -> d) -> p a c -> p a d
  bimap f g p = first f (second g p)
  first f p = bimap f id p
  second g p = bimap id g p

instance Bifunctor (,) where { bimap f g (a, b) = (f a, g b) }
instance Bifunctor Either where { bimap f g e = either (Left . f) (Right . g) e }

(&&&) :: (a -> b) -> (a -> c) -> a -> (b, c)
(&&&) f g x = (f x, g x)
(***) :: (a -> b) -> (c -> d) -> (a, c) -> (b, d)
(***) f g p = bimap f g p
(>>>) :: (a -> b) -> (b -> c) -> a -> c
f >>> g = g . f
