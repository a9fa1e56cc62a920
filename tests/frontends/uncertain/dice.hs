import Control.Monad
import Sutra.Probability

die :: Double -> Dist Int
die lean = (+ 1) <$> draw [lean, 0, 0, 0, 0, 0]

high :: Dist Double
high = do
  a <- die 0
  b <- die 0
  observe (a + b >= 10)
  return (fromIntegral a)

weather :: Dist String
weather = do
  wet <- coin 0.2
  if wet then drawFrom [0, 0] ["rain", "snow"] else return "sun"

adds :: [Int] -> Dist ()
adds digits = foldM step 0 digits >>= \carry -> observe (carry == 1)
  where
    step carry digit = do
      a <- die 0
      b <- die 0
      let column = a + b - 2 + carry
      observe (column `mod` 6 == digit)
      return (column `div` 6)

seven :: Double -> Double
seven lean = chance (liftM2 (\a b -> a + b == 7) roll roll) where roll = die lean

answers :: Double -> [Int] -> (Double, Double, Double, [Double], (Int, String), String)
answers lean digits = (seven lean, expected high, logEvidence (adds digits), odds, likeliest pips, bestCase weather)
  where
    odds = chances weather ["sun", "rain"]
    pips = fmap (\n -> (n, "pips")) (die lean)
