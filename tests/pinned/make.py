#!/usr/bin/python3
"""Makes the inputs of results.csv: noisy crops of the samples.

The hashes in results.csv are those of release 1.0.0 on the files as they are committed, so never make these again.
"""
import os

import numpy as np
import tifffile
from PIL import Image

os.chdir(os.path.dirname(os.path.abspath(__file__)))
random = np.random.default_rng(12)
grey = np.array(Image.open("../../samples/camera.png"))[120:173, 210:285]
colour = np.array(Image.open("../../samples/chelsea.png"))[90:131, 140:207, :3]


def noisy(pixels, bits=8):
    white = 2**bits - 1
    values = (pixels + random.normal(0, 18, pixels.shape)) * white / 255
    return np.rint(values).clip(0, white).astype(f"u{bits // 8}")


def tiff(name, pixels, photometric="minisblack"):
    tifffile.imwrite(name, pixels, photometric=photometric, metadata=None)


Image.fromarray(noisy(grey)).save("grey8.png")
Image.fromarray(noisy(colour)).save("colour8.png")
Image.fromarray(noisy(grey) > 100).save("bilevel.png")
alpha = random.choice([0, 128, 255], colour.shape[:2], p=[0.1, 0.2, 0.7]).astype("u1")
Image.fromarray(np.dstack([noisy(colour), alpha])).save("alpha.png")
Image.fromarray(random.choice([0, 100, 255], grey.shape, p=[0.7, 0.1, 0.2]).astype("u1")).save("mask.png")
tiff("grey16.tif", noisy(grey, 16))
tiff("colour16.tif", noisy(colour, 16), "rgb")
tiff("float.tif", (noisy(grey, 16) / 65535).astype("f4"))
wide = (noisy(grey, 16) / 50 - 300).astype("f4")
wide[20:24, 30:37] = np.nan
tiff("float-wide.tif", wide)
tiff("stack.tif", np.stack([noisy(grey[page:page + 30, :41]) for page in range(5)]))
drawing = Image.fromarray(np.kron([[40, 120], [200, 240]], np.ones((24, 32))).astype("u1"))
photograph = noisy(np.array(Image.open("../../samples/camera.png"))[40:168, 150:278])
drawing.save("letter.tif", save_all=True, append_images=[Image.fromarray(photograph)])
