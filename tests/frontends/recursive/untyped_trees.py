def mirror(tree):
    return (
        None if tree is None else {"value": tree["value"], "left": mirror(tree["right"]), "right": mirror(tree["left"])}
    )
