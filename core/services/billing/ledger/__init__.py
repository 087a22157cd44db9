"""The records of money: bills, amounts that wait, balances, payments, payouts and held bills."""
