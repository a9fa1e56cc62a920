"""tickets.su, in Python."""

from sutra.lang import Vector, chance, draw, embed, similarity, trainable

teams = ["advice", "billing", "delivery", "security"]
prototypes = trainable(embed(teams))
urgency = ["advice", "delivery", "billing", "security"]  # the rule: least urgent first


def team_of(message: Vector) -> str:
    return draw(20 * similarity(message, prototypes), teams)


def owner(messages: list[Vector]) -> str:
    worst = 0
    for message in messages:
        worst = max(worst, urgency.index(team_of(message)))
    return urgency[worst]


def call_back(messages: list[Vector], amount: float) -> bool:
    return chance(lambda: owner(messages) == "security") * amount > 100
