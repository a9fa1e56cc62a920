let word_size = 64
let int_size = 63
