type ('a, 'b) t = Continue of 'a | Stop of 'b
