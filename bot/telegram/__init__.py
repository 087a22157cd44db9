"""The Telegram channel. Only this package imports aiogram."""
