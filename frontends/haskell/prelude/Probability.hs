-- Sutra.Probability. A Dist is a recipe: sharing it shares no outcome, and binding it draws, in order.

newtype Dist a = Dist_ (() -> a)

foreign import ccall "then" then_ :: (() -> a) -> (a -> b) -> b
foreign import ccall "sutra.draw" draw_ :: [Double] -> Int
foreign import ccall "sutra.draw_from" drawFrom_ :: [Double] -> [a] -> a
foreign import ccall "sutra.flip" flip_ :: Double -> Bool
foreign import ccall "sutra.observe" observe_ :: Bool -> ()
foreign import ccall "sutra.chance" chance_ :: (() -> Bool) -> Double
foreign import ccall "chances" chances_ :: (() -> a) -> (a -> a -> Bool) -> [a] -> [Double]
foreign import ccall "sutra.expected" expected_ :: (() -> a) -> a
foreign import ccall "sutra.likeliest" likeliest_ :: (() -> a) -> a
foreign import ccall "sutra.best_case" bestCase_ :: (() -> a) -> a
foreign import ccall "sutra.log_evidence" logEvidence_ :: (() -> a) -> Double

run_ :: Dist a -> a
run_ (Dist_ m) = m ()

instance Functor Dist where { fmap f (Dist_ m) = Dist_ (\_ -> then_ m f) }
instance Applicative Dist where
  pure x = Dist_ (\_ -> x)
  a <*> b = a >>= \f -> fmap f b
  traverseList_ f xs = Dist_ (\_ -> map (\x -> run_ (f x)) xs)
instance Monad Dist where
  Dist_ m >>= f = Dist_ (\_ -> then_ m (\x -> run_ (f x)))
  foldList_ f z xs = Dist_ (\_ -> fold_ (\state x -> run_ (f state x)) z xs)

draw :: [Double] -> Dist Int
draw scores = Dist_ (\_ -> draw_ scores)
drawFrom :: [Double] -> [a] -> Dist a
drawFrom scores options = Dist_ (\_ -> drawFrom_ scores options)
coin :: Double -> Dist Bool
coin t = Dist_ (\_ -> flip_ t)
observe :: Bool -> Dist ()
observe c = Dist_ (\_ -> observe_ c)

chance :: Dist Bool -> Double
chance (Dist_ m) = chance_ m
chances :: Eq a => Dist a -> [a] -> [Double]
chances (Dist_ m) values = chances_ m (==) values
expected :: Dist Double -> Double
expected (Dist_ m) = expected_ m
likeliest, bestCase :: Dist a -> a
likeliest (Dist_ m) = likeliest_ m
bestCase (Dist_ m) = bestCase_ m
logEvidence :: Dist a -> Double
logEvidence (Dist_ m) = logEvidence_ m
