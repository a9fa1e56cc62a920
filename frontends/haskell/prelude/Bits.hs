foreign import ccall "and" and_ :: a -> a -> a
foreign import ccall "or" or_ :: a -> a -> a
foreign import ccall "xor" xor_ :: a -> a -> a
foreign import ccall "shl" shl_ :: Int -> Int -> Int
foreign import ccall "popcount" ones_ :: a -> Int

infixl 8 `shiftL`, `shiftR`
infixl 7 .&.
infixl 6 `xor`
infixl 5 .|.

class Bits a where
  (.&.), (.|.), xor :: a -> a -> a
  shiftL :: a -> Int -> a
  popCount :: a -> Int

instance Bits Int where
  { (.&.) = and_; (.|.) = or_; xor = xor_; popCount = ones_
  ; shiftL x n = if distance_ n > 63 then 0 else shl_ x n }
instance Bits Integer where
  { (.&.) = and_; (.|.) = or_; xor = xor_
  ; popCount x = if x < 0 then negate (ones_ (neg_ x)) else ones_ x
  ; shiftL x n = x * 2 ^ distance_ n }
instance Bits Bool where { (.&.) = (&&); (.|.) = (||); xor = (/=) }

distance_ :: Int -> Int
distance_ n = if n < 0 then error "arithmetic overflow" else n
shiftR, setBit, clearBit :: Bits a => a -> Int -> a
shiftR x n = fromIntegral (shr_ (fromIntegral x) (min 63 (distance_ n)))
setBit x n = x .|. bit n
clearBit x n = x .&. complement (bit n)
complement :: Bits a => a -> a
complement x = xor x (-1)
bit :: Bits a => Int -> a
bit n = shiftL 1 n
testBit :: Bits a => a -> Int -> Bool
testBit x n = x .&. bit n /= 0
