"""Who a customer is: people, their links to cards, and one-time codes."""
