-- Letters and their cases are known for ASCII only. Other characters fail, rather than get a wrong answer.

ord :: Char -> Int
ord = code_
chr :: Int -> Char
chr n = toEnum n
ascii_ :: Char -> Char
ascii_ c = if isAscii c then c else error "classifying a character outside ASCII is not supported"

isAscii, isSpace, isDigit, isHexDigit, isAsciiUpper, isAsciiLower :: Char -> Bool
isAscii c = c <= '\DEL'
isSpace c = isSpace_ c
isDigit c = c >= '0' && c <= '9'
isHexDigit c = isDigit c || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F')
isAsciiUpper c = c >= 'A' && c <= 'Z'
isAsciiLower c = c >= 'a' && c <= 'z'
isUpper, isLower, isAlpha, isLetter, isAlphaNum, isPunctuation :: Char -> Bool
isUpper c = isAsciiUpper (ascii_ c)
isLower c = isAsciiLower (ascii_ c)
isAlpha c = isUpper c || isAsciiLower c
isLetter c = isAlpha c
isAlphaNum c = isAlpha c || isDigit c
isPunctuation c = elem (ascii_ c) "!\"#%&'()*,-./:;?@[\\]_{}"

toUpper, toLower :: Char -> Char
toUpper c = if isLower c then char_ (ord c - 32) else c
toLower c = if isUpper c then char_ (ord c + 32) else c
digitToInt :: Char -> Int
digitToInt c
  | isDigit c = ord c - 48
  | isHexDigit c = mod (ord c) 32 + 9
  | otherwise = error "Char.digitToInt: not a digit"
intToDigit :: Int -> Char
intToDigit n = if n < 0 || n > 15 then error "Char.intToDigit: not a digit" else item_ "0123456789abcdef" n
