#!/usr/bin/python3
"""Writes pan.y4m, and what OpenCV makes of it. Needs Debian's python3-opencv and python3-skimage."""
import os

import cv2
import numpy as np
import skimage

WIDTH, HEIGHT, FRAMES = 150, 100, 4
EDGE = {"borderType": cv2.BORDER_REPLICATE}


def pan():
    photo = cv2.imread(os.path.join(os.path.dirname(skimage.__file__), "data", "coffee.png"))
    photo = cv2.resize(photo, (240, 160), interpolation=cv2.INTER_AREA)
    views = [photo[4 + 9 * n:][:HEIGHT, 20 + 13 * n:][:, :WIDTH] for n in range(FRAMES)]
    return [cv2.cvtColor(view, cv2.COLOR_BGR2YUV_I420) for view in views]


def blur(luma):
    return cv2.GaussianBlur(luma, (5, 5), 0, **EDGE)


def sobel(luma):
    return np.dstack([cv2.Sobel(luma, cv2.CV_16S, dx, 1 - dx, **EDGE) for dx in (1, 0)])


EXPECTED = {
    "binomial": blur,
    "sobel": lambda luma: sobel(blur(luma)),
    "laplacian": lambda luma: cv2.Laplacian(blur(luma), cv2.CV_16S, **EDGE),
    "canny": lambda luma: cv2.Canny(blur(luma), 50, 150),
    "canny-l2": lambda luma: cv2.Canny(luma, 60, 180, L2gradient=True),
    "down": cv2.pyrDown,
}

if __name__ == "__main__":
    os.chdir(os.path.dirname(os.path.abspath(__file__)))
    frames = pan()
    with open("pan.y4m", "wb") as clip:
        clip.write(f"YUV4MPEG2 W{WIDTH} H{HEIGHT} F10:1 Ip A1:1 C420jpeg\n".encode())
        for frame in frames:
            clip.write(b"FRAME\n" + frame.tobytes())
    for name, result in EXPECTED.items():
        np.save(f"pan-{name}.npy", np.stack([result(frame[:HEIGHT]) for frame in frames]))
