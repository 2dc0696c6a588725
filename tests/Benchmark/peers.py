"""Times scikit-image and OpenCV on the pictures that Measure-Speed.ps1 left in a folder, and prints the times as JSON."""
import json
import sys
import timeit
from pathlib import Path

import cv2
import numpy as np
from skimage import img_as_ubyte, io
from skimage.restoration import denoise_tv_chambolle

folder = Path(sys.argv[1])


def seconds(work, runs):
    return min(timeit.repeat(work, number=1, repeat=runs))


def save(name, picture):
    io.imsave(folder / name, img_as_ubyte(picture.clip(0, 1)))


times = {"job": seconds(lambda: save("peer.jpg", denoise_tv_chambolle(io.imread(folder / "photos/1.jpg"), channel_axis=-1)), 1)}
for name, runs in (("photo", 1), ("large", 3), ("camera", 7)):
    noisy, results = io.imread(folder / f"{name}.png"), []
    times[name] = 1000 * seconds(lambda: results.append(denoise_tv_chambolle(noisy, channel_axis=-1 if noisy.ndim == 3 else None)), runs)
    save(f"{name}-default.png", results[0])
times["tvl1"] = 1000 * seconds(lambda: cv2.denoise_TVL1([noisy], np.empty_like(noisy)), 5)
save("camera-converged.png", denoise_tv_chambolle(noisy, eps=0, max_num_iter=8000))
print(json.dumps(times))
