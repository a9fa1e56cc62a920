-- A record with three fields, stored in one vector and read back by meaning.

data Vector

foreign import ccall "sutra.embed" embed :: String -> Vector
foreign import ccall "sutra.bind" bind :: Vector -> Vector -> Vector
foreign import ccall "sutra.unbind" unbind :: Vector -> Vector -> Vector
foreign import ccall "sutra.bundle" bundle :: [Vector] -> Vector
foreign import ccall "sutra.argmax_cosine" argmaxCosine :: Vector -> [Vector] -> Vector
foreign import ccall "sutra.nearest_string" nearestString :: Vector -> String

name, job, home :: Vector
name = embed "name"
job = embed "job"
home = embed "home"

-- `bind` rotates a value by its role, and `bundle` adds the rotated values up.
person :: Vector -> Vector -> Vector -> Vector
person who what place = bundle [bind name who, bind job what, bind home place]

-- `unbind` undoes one rotation. The lookup picks the answer that means most nearly the same as that field.
field :: Vector -> Vector -> [Vector] -> String
field role record = nearestString . argmaxCosine (unbind role record)

describe :: Vector -> Vector -> Vector -> String
describe who what place = "a " ++ field job record jobs ++ " in " ++ field home record countries
  where
    record = person who what place
    jobs = [embed "doctor", embed "lawyer", embed "chef"]
    countries = [embed "France", embed "Japan", embed "Brazil"]

main :: String
main = describe (embed "Alice") (embed "physician") (embed "Tokyo")
