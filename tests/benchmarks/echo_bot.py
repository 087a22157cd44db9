"""The baseline for chat: a bare aiogram bot that repeats what it hears."""

import asyncio
import sys

from aiogram import Bot, Dispatcher
from aiogram.client.session.aiohttp import AiohttpSession
from aiogram.client.telegram import TelegramAPIServer
from aiogram.webhook.aiohttp_server import SimpleRequestHandler
from aiohttp import web


async def echo(message):
    await message.answer(message.text)


async def serve(api_url, token):
    bot = Bot(token, AiohttpSession(api=TelegramAPIServer.from_base(api_url)))
    dispatcher, app = Dispatcher(), web.Application()
    dispatcher.message.register(echo)
    SimpleRequestHandler(dispatcher, bot).register(app, path="/")
    runner = web.AppRunner(app, access_log=None)
    await runner.setup()
    await web.TCPSite(runner, "127.0.0.1", 0).start()
    await bot.set_webhook(f"http://127.0.0.1:{runner.addresses[0][1]}/")
    await asyncio.Event().wait()


if __name__ == "__main__":
    asyncio.run(serve(*sys.argv[1:]))
