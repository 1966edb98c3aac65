"""libjpeg-turbo through its TurboJPEG interface, into a buffer made beforehand."""
import ctypes
import ctypes.util
import os

import cv2
import numpy as np

from form import Form

PIXEL_GRAY, SAMPLING_GRAY, NO_REALLOC, FAST_DCT, ACCURATE_DCT = 6, 3, 1024, 2048, 4096


def encoder(frame, folder):
    picture = np.fromfile(os.path.join(folder, "picture.gray"), np.uint8).reshape(frame.shape)
    height, width = picture.shape
    turbo = ctypes.CDLL(ctypes.util.find_library("turbojpeg"))
    turbo.tjInitCompress.restype = ctypes.c_void_p
    handle, out = ctypes.c_void_p(turbo.tjInitCompress()), np.empty(4 * picture.size, np.uint8)
    source, target, size = ctypes.c_void_p(picture.ctypes.data), ctypes.c_void_p(out.ctypes.data), ctypes.c_ulong()

    def compress(flags):
        size.value = out.size
        if turbo.tjCompress2(handle, source, width, 0, height, PIXEL_GRAY, ctypes.byref(target), ctypes.byref(size),
                             SAMPLING_GRAY, 80, NO_REALLOC | flags):
            raise RuntimeError("tjCompress2 failed")

    def check(ours):
        def psnr(jpeg):
            return cv2.PSNR(picture, cv2.imdecode(np.frombuffer(jpeg, np.uint8), cv2.IMREAD_GRAYSCALE))
        larger, better = len(ours) / size.value - 1, psnr(ours) - psnr(out[:size.value].tobytes())
        if larger > 0.05 or better < -0.3:
            raise ValueError(f"edgerow's JPEG is {larger:.1%} larger and {-better:.2f} dB worse")
        return f"size {larger:+.1%}, PSNR {better:+.2f} dB"
    return [Form(f"libjpeg-turbo, {name} DCT", lambda flags=flags: compress(flags), check)
            for name, flags in (("fast", FAST_DCT), ("accurate", ACCURATE_DCT))]


PEERS = {"turbo": encoder}
