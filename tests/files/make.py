#!/usr/bin/python3
"""Makes the small test files in this folder with writers other than ours:
Pillow, tifffile, ImageMagick, tiffcp, GDAL and ExifTool.

Every file is 19 x 11. Its sample at (x, y) in channel c of page p is (7x + 13y + 50c + 31p) * step mod (white + 1),
where step is 1 up to 8 bits, 17 for 12 bits and 257 for 16. The tests compute the same.
"""
import os
import subprocess

import numpy as np
import tifffile
from PIL import Image, ImageCms, PngImagePlugin

os.chdir(os.path.dirname(os.path.abspath(__file__)))


def samples(channels=1, bits=8, page=0):
    y, x, c = np.mgrid[:11, :19, :channels]
    values = (7 * x + 13 * y + 50 * c + 31 * page) * {12: 17, 16: 257}.get(bits, 1) % 2**bits
    return values.astype("u1" if bits <= 8 else "u2").squeeze()


def run(command):
    subprocess.run(command.split(), check=True)


def tiff(name, data, **options):
    tifffile.imwrite(name, data, **{"metadata": None, "photometric": "minisblack", **options})


grey, rgb, rgba = (Image.fromarray(samples(channels)) for channels in (1, 3, 4))
bilevel = Image.fromarray(samples(1, 1) > 0)
frames = [Image.fromarray(samples(1, 8, page)) for page in range(3)]
icc = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
colours = np.array([[(index + 50 * c) % 256 for c in range(3)] for index in range(256)], "u1")
palette = Image.fromarray(samples(), "P")
palette.putpalette(colours.ravel().tolist())

grey.save("grey8.png")
rgba.save("rgba8.png")
bilevel.save("grey1.png")
palette.save("rgb8-palette.png")
grey.save("key.png", transparency=7)
tiff("rgb16-planar.tif", np.moveaxis(samples(3, 16), 2, 0), photometric="rgb", planarconfig="separate")
run("convert rgb16-planar.tif -strip -interlace PNG PNG48:rgb16-interlaced.png")
frames[0].save("unsupported-animated.png", save_all=True, append_images=frames[1:])

tiff("grey16-tiles-bigendian.tif", samples(1, 16), tile=(16, 16), byteorder=">", compression="zlib", predictor=True)
tiff("grey8-inverted-bigtiff.tif", 255 - samples(), photometric="miniswhite", bigtiff=True)
tiff("rgb8-palette.tif", samples(), photometric="palette", colormap=colours.T.astype("u2") * 257)
tiff("rgba8-strips.tif", samples(4), photometric="rgb", extrasamples=["unassalpha"], rowsperstrip=4)
run("tiffcp -c lzw:2 rgba8-strips.tif rgba8-lzw.tif")
run("tiffcp -c packbits rgba8-strips.tif rgba8-packbits.tif")
bilevel.save("grey1-fax.tif", compression="group4")
run("tiffcp -c g3:2d -f lsb2msb grey1-fax.tif grey1-fax3-reversed.tif")
tiff("signed.tif", (samples().astype("i2") - 100) * 50)
tiff("float-plain.tif", (samples() * 0.37 - 20).astype("f4"))
run("tiffcp -c zip:3 float-plain.tif float.tif")
os.remove("float-plain.tif")
rgb.convert("CMYK").save("cmyk.tif")
rgb.save("plain.tif")
run("tiffcp -c jpeg:95 -r 16 plain.tif lossy-ycbcr.tif")
run("tiffcp -c zstd plain.tif rgb8-zstd.tif")
os.remove("plain.tif")
with tifffile.TiffWriter("sizes.tif") as writer:
    writer.write(samples(), metadata=None)
    writer.write(samples(3)[:5, :7], photometric="rgb", metadata=None)
stack = np.array([samples(1, 8, page) for page in range(6)])
tifffile.imwrite("grey8-imagej.tif", stack.reshape(3, 2, 11, 19), imagej=True, resolution=(4, 4),
                 metadata={"axes": "ZCYX", "spacing": 0.5})
tifffile.imwrite("grey8-imagej-one-directory.tif", stack, imagej=True, truncate=True, metadata={"axes": "ZYX"})
tifffile.imwrite("grey8-ome.tif", stack.reshape(2, 3, 11, 19), ome=True, photometric="minisblack",
                 metadata={"axes": "TZYX", "PhysicalSizeX": 0.5, "PhysicalSizeZ": 1500, "PhysicalSizeZUnit": "nm"})
tifffile.imwrite("stack-one-directory.tif", stack, truncate=True, photometric="minisblack")
tiff("five-channels.tif", samples(5), planarconfig="contig", compression="zlib")
tiff("wide-integers.tif", (samples().astype("i4") - 100) * 1000003)
tiff("look-up.tif", samples(), photometric="palette", colormap=np.outer([0, 257, 128], np.arange(256)).astype("u2"))
tiff("no-data.tif", samples(), extratags=[(42113, "s", 0, "7", True)])
Image.fromarray(samples() % 23 > 8).save("fax-runs.tif", compression="group4")
rgb.convert("YCbCr").save("ycbcr.tif")


def level(factor, channels=1, page=0):
    """The means of whole blocks, as slide scanners make their levels."""
    height, width = 11 // factor, 19 // factor
    blocks = samples(channels, 8, page)[:height * factor, :width * factor].reshape(height, factor, width, factor, -1)
    return blocks.mean((1, 3)).round().astype("u1").squeeze()


tiles = {"tile": (16, 16), "compression": "zlib"}
with tifffile.TiffWriter("slide.tif") as writer:
    aperio = {"metadata": None, "photometric": "rgb"}
    head = "Aperio Image Library\r\n"
    writer.write(samples(3), description=head + "19x11 (16x16) RAW/RGB|MPP = 0.5", **aperio, **tiles)
    writer.write(level(3, 3), description=head + "19x11 -> 6x3", **aperio)
    writer.write(level(2, 3), description=head + "19x11 -> 9x5", **aperio, **tiles)
    writer.write(samples(3)[:4, :4], description=head + "label 4x4", subfiletype=1, **aperio)
with tifffile.TiffWriter("levels-below.tif", ome=True) as writer:
    writer.write(samples(3)[:4, :4], photometric="rgb", metadata={"Name": "label"})
    writer.write(stack[:2], subifds=2, photometric="minisblack", metadata={"axes": "ZYX"}, **tiles)
    for factor in 2, 4:
        slices = np.array([level(factor, 1, page) for page in range(2)])
        writer.write(slices, subfiletype=1, photometric="minisblack", **tiles)
run("gdal_translate -q -of COG -a_srs EPSG:32633 -a_ullr 0 11 19 0 -b 1 -mask 2 -co BLOCKSIZE=128 -co OVERVIEW_COUNT=1 "
    "-co RESAMPLING=AVERAGE -co COMPRESS=ZSTD -co PREDICTOR=YES rgb8-zstd.tif cloud.tif")
run("tiffcp -c lzma rgb8-zstd.tif unsupported-lzma.tif")

rgb.save("rgb8.bmp")
bilevel.save("grey1.bmp")
run("convert rgb8-palette.png -compress RLE BMP3:rgb8-runs.bmp")
run("convert rgba8.png rgba8.bmp")
frames[0].save("grey8-frames.gif", save_all=True, append_images=frames[1:], duration=70, loop=2)
rgba.save("rgba8.tga", compression="tga_rle")
rgb.save("rgb8.webp", lossless=True)
frames[0].save("unsupported-animated.webp", save_all=True, append_images=frames[1:], lossless=True)
bilevel.save("grey1.pbm")
with open("grey12.pgm", "wb") as file:
    file.write(b"P5 # twelve bits\n19 11\n4095\n" + samples(1, 12).astype(">u2").tobytes())
with open("rgb8-plain.ppm", "w") as file:
    file.write("P3\n19 11\n255\n" + "\n".join(map(str, samples(3).ravel())) + "\n")

grey.save("lossy-grey.jpg", quality=97)
rgb.save("lossy-progressive.jpg", quality=95, progressive=True, subsampling=0)
rgb.convert("CMYK").save("cmyk.jpg", quality=95)
rgb.save("two-pictures.jpg", "MPO", save_all=True, append_images=[rgb])
text = PngImagePlugin.PngInfo()
text.add_text("Comment", "kept")
for extension, options in {"jpg": {}, "tif": {}, "png": {"pnginfo": text}, "webp": {"lossless": True}}.items():
    rgb.save(f"tagged.{extension}", icc_profile=icc, dpi=(300, 300), **options)
    iptc = "-IPTC:Keywords=sample" if extension in ("jpg", "tif") else ""
    run(f"exiftool -q -overwrite_original -EXIF:Orientation#=6 -EXIF:XResolution=300 -EXIF:YResolution=300 "
        f"-EXIF:ResolutionUnit=inches -EXIF:LensModel=TestLens -XMP-dc:Title=TestTitle {iptc} tagged.{extension}")
