"""What light, a dirty cover and a phone do to a picture."""

import math
from random import choice, randint, uniform

import cv2
import numpy as np

from core.photos.rows import Pixels
from training.paint import chance, clouds, colour, grain, resized
from training.scenes import wall


def photograph(picture: Pixels, *, blur: float) -> Pixels:
    """Makes a picture look photographed.

    `blur` is the strongest defocus, in pixels, under which the subject is still legible.
    """
    height, width = picture.shape[:2]
    light = _unevenly_lit(_through_cover(picture.astype(np.float32)))
    if not chance(0.2):
        return _developed(_defocused(light, blur))
    # From afar the subject gets few pixels, so grain and JPEG blocks are as coarse as its strokes.
    shrink = uniform(1, 1 + blur * 0.75)
    small = resized(_defocused(light, blur * 0.6), width / shrink, height / shrink)
    return resized(_developed(small), width, height)


def _unevenly_lit(light: Pixels) -> Pixels:
    height, width = light.shape[:2]
    gain = np.exp(clouds(width, height, uniform(25, 140)) * uniform(0, 0.35))
    if chance(0.2):
        shade = np.clip(clouds(width, height, uniform(40, 150)) * uniform(2, 15), 0, 1)
        gain *= 1 - shade * uniform(0.2, 0.65)
    return light * _three(gain)


def _developed(light: Pixels) -> Pixels:
    height, width = light.shape[:2]
    exposure, tint = choice((1, 1, uniform(0.3, 1), uniform(0.8, 1.5))), uniform(0, 0.18)
    cast = np.diag([exposure * (1 + uniform(-tint, tint)) for _ in range(3)])
    faded = choice((0, 0, 0, uniform(0, 1)))
    light = cv2.transform(light, cast @ (np.eye(3) * (1 - faded) + faded / 3))
    noise = grain(width, height)
    if chance(0.4):
        noise = _three(noise[:, :, 0]) * 0.7
    light = light + noise * (uniform(0, 1) ** 2 * 8 * min(exposure, 1))
    if chance(0.12):
        # Noise reduction smears faint strokes away and keeps strong edges.
        light = cv2.medianBlur(light, 3)
    if chance(0.3):
        amount = uniform(0.3, 1.5)
        light = cv2.addWeighted(
            light, 1 + amount, cv2.GaussianBlur(light, (0, 0), uniform(0.8, 2)), -amount, 0
        )
    curve = (np.linspace(0, 1, 256) ** uniform(0.65, 1.5) * 255).astype(np.uint8)
    taken = cv2.LUT(np.clip(light, 0, 255).astype(np.uint8), curve)
    if chance(0.5):
        encoded = cv2.imencode(".jpg", taken, (cv2.IMWRITE_JPEG_QUALITY, randint(40, 92)))[1]
        return np.asarray(cv2.imdecode(encoded, cv2.IMREAD_COLOR))
    return taken


def _three(plane: Pixels) -> Pixels:
    return cv2.cvtColor(plane.astype(np.float32, copy=False), cv2.COLOR_GRAY2RGB)


def _through_cover(light: Pixels) -> Pixels:
    height, width = light.shape[:2]
    if chance(0.3):
        reflection = cv2.blur(wall(width, height), (randint(1, 7), randint(1, 7))).astype(np.float32)
        share = uniform(0.05, 0.4)
        light = cv2.addWeighted(light, 1 - share, reflection, share, 0)
    if chance(0.35):
        haze = _three(np.clip(uniform(0.05, 0.55) + clouds(width, height, uniform(15, 90)) * 0.12, 0, 0.8))
        light += (uniform(110, 255) - light) * haze
    if chance(0.25):
        glare: Pixels = np.zeros((height, width), np.float32)
        axes = (randint(2, 36), randint(1, 12))
        cv2.ellipse(glare, (randint(0, width), randint(0, height)), axes, uniform(0, 180), 0, 360, (1,), -1)
        softness = randint(2, 20)
        glare = cv2.blur(cv2.blur(glare, (softness, softness)), (softness, softness))
        light += _three(glare * uniform(50, 250))
    if chance(0.25):
        specks = clouds(width, height, uniform(1.5, 5)) + clouds(width, height, 25) * 0.6 - uniform(1.2, 2.6)
        light += (choice((30, 110, 220)) - light) * _three(np.clip(specks, 0, uniform(0.3, 0.9)))
    if chance(0.12):
        dust = np.abs(clouds(width, height, uniform(1, 2.5))) * uniform(0.05, 0.3) + uniform(0, 0.3)
        light += (uniform(90, 210) - light) * _three(np.minimum(dust, 0.8))
    if chance(0.2):
        scratched = light.copy()
        for _ in range(randint(1, 4)):
            x, y = randint(0, width), randint(0, height)
            end = (x + randint(-60, 60), y + randint(-40, 40))
            cv2.line(scratched, (x, y), end, colour(0, 255), choice((1, 1, 2)))
        share = uniform(0.2, 0.8)
        light = cv2.addWeighted(light, 1 - share, scratched, share, 0)
    return light


def _defocused(light: Pixels, blur: float) -> Pixels:
    if chance(0.4):
        return _spread(light, blur)
    # A lens mixes light, not pixel values, so bright strokes swell and dark ones thin.
    return np.asarray(np.sqrt(np.abs(_spread(light * light, blur))))


def _spread(light: Pixels, blur: float) -> Pixels:
    sort = uniform(0, 1)
    if sort < 0.13:
        reach = round(blur * 1.1)
        streak = np.zeros((2 * reach + 1, 2 * reach + 1), np.float32)
        x, y = randint(-reach, reach), randint(0, reach)
        cv2.line(streak, (reach - x, reach - y), (reach + x, reach + y), (1,))
        return cv2.filter2D(light, -1, streak / streak.sum())
    spread = 0.3 + uniform(0, 1) ** 1.6 * max(0, blur - 0.3)
    if sort < 0.3:
        reach = math.ceil(spread * 1.7)
        distance = np.hypot(*np.mgrid[-reach : reach + 1, -reach : reach + 1])
        disc = np.clip(spread * 1.7 + 0.5 - distance, 0, 1)
        return cv2.filter2D(light, -1, disc / disc.sum())
    sharp = cv2.GaussianBlur(light, (0, 0), spread * uniform(0.8, 1.25), sigmaY=spread)
    if sort < 0.5:
        # A clouded cover lays a halo around everything.
        halo, width = uniform(0.2, 0.6), 2 * round(blur * uniform(1, 3)) + 1
        return cv2.addWeighted(sharp, 1 - halo, cv2.blur(sharp, (width, width)), halo, 0)
    return sharp
