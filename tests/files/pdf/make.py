#!/usr/bin/python3
"""Makes the PDFs in this folder with writers other than ours: img2pdf, qpdf, Ghostscript, tiff2pdf and MuPDF.

Their pictures are the files of the folder above, and have the samples that its make.py describes.
"""
import os
import subprocess

import img2pdf
import pikepdf
from pikepdf import Dictionary, Name, Stream
from PIL import Image

os.chdir(os.path.dirname(os.path.abspath(__file__)))


def run(command):
    subprocess.run(command.split(), check=True)


def ghostscript(samples, coding):
    """The samples, coded by one of PostScript's filters, which PDF shares."""
    program = f"(%stdout) (w) file {coding} filter dup <{samples.hex()}> writestring closefile quit"
    return subprocess.run(["gs", "-q", "-dNODISPLAY", "-c", program], check=True, capture_output=True).stdout


def save(name, bits, pictures):
    """A page for each picture, which is a filter's name, its parameters and the samples."""
    pdf = pikepdf.new()
    for kind, parameters, samples in pictures:
        picture = Stream(pdf, ghostscript(samples, f"<<{parameters}>> /{kind}Encode"), Subtype=Name.Image,
                         Width=19, Height=11, BitsPerComponent=bits, ColorSpace=Name.DeviceGray,
                         Filter=Name(f"/{kind}Decode"), DecodeParms=pikepdf.Object.parse(f"<<{parameters}>>".encode()))
        page = pdf.add_blank_page(page_size=(19, 11))
        page.Resources, page.Contents = Dictionary(XObject={"/I": picture}), Stream(pdf, b"19 0 0 11 0 0 cm /I Do")
    pdf.save(name, compress_streams=False, stream_decode_level=pikepdf.StreamDecodeLevel.none, static_id=True)


with open("mixed.pdf", "wb") as file:
    sources = [f"../{name}" for name in ("grey8.png", "rgb8-palette.png", "grey1-fax.tif", "lossy-grey.jpg")]
    file.write(img2pdf.convert(sources, engine=img2pdf.Engine.internal, nodate=True))
run("qpdf --deterministic-id --object-streams=generate --linearize mixed.pdf mixed-linearized.pdf")
run("mutool clean -a mixed.pdf mixed-ascii.pdf")
run("tiff2pdf -z -e 20200101000000 -o stack.pdf ../grey8-imagej.tif")

grey, runs = Image.open("../grey8.png").tobytes(), Image.open("../fax-runs.tif").tobytes()
save("filters.pdf", 8, [(kind, parameters, grey) for kind, parameters in [
    ("LZW", ""), ("LZW", "/EarlyChange 0"), ("LZW", "/Predictor 12 /Columns 19"), ("Flate", "/Predictor 2 /Columns 19"),
    ("ASCII85", ""), ("ASCIIHex", "")]])
save("faxes.pdf", 1, [("CCITTFax", f"/K {k} /Columns 19 /Rows 11 /EndOfLine {marks} /EncodedByteAlign {aligns}", runs)
                      for k in (-1, 0, 4) for marks in ("true", "false") for aligns in ("true", "false")
                      if k <= 0 or marks == "true"])  # Ghostscript would leave out the bit that tells the kind of a line.
