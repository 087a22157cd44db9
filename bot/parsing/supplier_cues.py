"""Sentences about choosing a supplier. People call the utility that too, so the word is not enough."""

from bot.parsing.spelling import Words, skeletons_in

# Whole forms only: մատակարարում is the supply itself.
_SUPPLIER = set(
    Words(
        "supplier",
        russian="поставщик",
        exact="մատակարար մատակարարը մատակարարն մատակարարս մատակարարի մատակարարին մատակարարիս մատակարարից",
    ).skeletons()
)
_CHOOSING = set(
    Words(
        "who which change changing switch switching choose leave return another new other universal",
        "փոխել փոխեմ փոխեցի փոփոխել փոփոխություն փոփոխության ընտրել վերադառնալ երաշխավորված",
        "смен",
        "ով ովա որն այլ ուրիշ նոր кто сменить поменять выбрать другой другого другому новый",
    ).skeletons()
)
_NEAR = 3  # words


def asks_about_supplier(text: str) -> bool:
    words = skeletons_in(text)
    return any(
        word in _SUPPLIER and not _CHOOSING.isdisjoint(words[max(place - _NEAR, 0) : place + _NEAR + 1])
        for place, word in enumerate(words)
    )
