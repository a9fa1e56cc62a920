infixl 4 $>
infixl 3 <|>
infixl 1 <&>
infixr 1 >=>, <=<

class Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a

instance Alternative [] where { empty = []; a <|> b = a ++ b }
instance Alternative Maybe where { empty = Nothing; a <|> b = case a of { Nothing -> b; _ -> a } }

(<&>) :: Functor f => f a -> (a -> b) -> f b
x <&> f = fmap f x
($>) :: Functor f => f a -> b -> f b
x $> b = b <$ x
void :: Functor f => f a -> f ()
void x = () <$ x
liftA2, liftM2 :: Applicative f => (a -> b -> c) -> f a -> f b -> f c
liftA2 f a b = fmap f a <*> b
liftM2 f a b = liftA2 f a b
when, unless :: Applicative f => Bool -> f () -> f ()
when b m = if b then m else pure ()
unless b m = if b then pure () else m
guard :: Alternative f => Bool -> f ()
guard b = if b then pure () else empty
liftM :: Monad m => (a -> b) -> m a -> m b
liftM f m = m >>= \x -> return (f x)
ap :: Monad m => m (a -> b) -> m a -> m b
ap a b = a >>= \f -> liftM f b
join :: Monad m => m (m a) -> m a
join m = m >>= id
(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
(>=>) f g x = f x >>= g
(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
(<=<) g f x = f x >>= g
foldM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldM f z t = foldList_ f z (items_ t)
foldM_ :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m ()
foldM_ f z t = void (foldM f z t)
forM :: (Traversable t, Monad m) => t a -> (a -> m b) -> m (t b)
forM t f = mapM f t
forM_ :: (Foldable t, Monad m) => t a -> (a -> m b) -> m ()
forM_ t f = mapM_ f t
replicateM :: Applicative f => Int -> f a -> f [a]
replicateM n m = traverse (\_ -> m) [1 .. n]
zipWithM :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f [c]
zipWithM f xs ys = traverse (uncurry f) (zip xs ys)
filterM :: Applicative f => (a -> f Bool) -> [a] -> f [a]
filterM p xs = fmap (\keep -> [x | (x, True) <- zip xs keep]) (traverse p xs)
