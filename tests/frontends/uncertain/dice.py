from sutra.lang import best_case, chance, chances, draw, expected, flip, likeliest, log_evidence, observe


def die(lean: float) -> int:
    return 1 + draw([lean, 0, 0, 0, 0, 0])


def high():
    a = die(0)
    observe(a + die(0) >= 10)
    return a


def weather():
    return draw([0, 0], ["rain", "snow"]) if flip(0.2) else "sun"


def adds(digits):
    carry = 0
    for digit in digits:
        carry, column = divmod(die(0) + die(0) - 2 + carry, 6)
        observe(column == digit)
    observe(carry == 1)


def seven(lean: float) -> float:
    return chance(lambda: die(lean) + die(lean) == 7)


def answers(lean: float, digits: list[int]):
    evidence, odds = log_evidence(lambda: adds(digits)), chances(weather, ["sun", "rain"])
    return seven(lean), expected(high), evidence, odds, likeliest(lambda: (die(lean), "pips")), best_case(weather)
