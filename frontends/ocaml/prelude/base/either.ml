type ('a, 'b) t = First of 'a | Second of 'b
