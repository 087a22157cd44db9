"""New connections and more power: the application, the contract, its money, the works and the card."""
