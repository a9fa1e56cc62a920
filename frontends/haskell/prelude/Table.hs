-- The core's sorted table, on which maps and sets are built. Its entries are at places, of which 0 is the first.

data Table_ a

foreign import ccall "table_of_sorted" table_ :: [a] -> Table_ a
foreign import ccall "table_entries" entries_ :: Table_ a -> [a]
foreign import ccall "table_size" entryCount_ :: Table_ a -> Int
foreign import ccall "table_at" entry_ :: Table_ a -> Int -> a
foreign import ccall "table_end" end_ :: Table_ a -> Int
foreign import ccall "table_before" before_ :: Table_ a -> Int -> Int
foreign import ccall "table_insert" insert_ :: Table_ a -> Int -> a -> Table_ a
foreign import ccall "table_replace" replace_ :: Table_ a -> Int -> a -> Table_ a
foreign import ccall "table_remove" remove_ :: Table_ a -> Int -> Table_ a
foreign import ccall "table_locate" seek_ :: Table_ a -> (a -> Int) -> (Int, Bool)

-- Where a key is or belongs, and whether it is there.
locate_ :: Ord k => (a -> k) -> k -> Table_ a -> (Int, Bool)
locate_ key k t = seek_ t (\x -> tag_ (compare (key x) k) - 1)
put_ :: Table_ a -> (Int, Bool) -> a -> Table_ a
put_ t (i, found) x = if found then replace_ t i x else insert_ t i x
delete_ :: Table_ a -> (Int, Bool) -> Table_ a
delete_ t (i, found) = if found then remove_ t i else t
least_, greatest_ :: String -> Table_ a -> a
least_ message t = if entryCount_ t == 0 then error message else entry_ t 0
greatest_ message t = if entryCount_ t == 0 then error message else entry_ t (before_ t (end_ t))
