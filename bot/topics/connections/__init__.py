"""New connections and more power: applying with no card, and following the contract."""
