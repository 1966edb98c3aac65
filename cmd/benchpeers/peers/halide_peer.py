"""Blur, Sobel and l1 magnitude in Halide, scheduled by hand: sliding windows, folded storage, host vectors."""
import itertools
import os

import halide as hl
import numpy as np

from form import Form, within

TARGET = hl.get_host_target().with_feature(hl.TargetFeature.NoAsserts).with_feature(hl.TargetFeature.NoBoundsQuery)
# Halide 14 takes Zen 4 and 5 for Sapphire Rapids, and would use instructions that they lack.
# Where edgerow is held to AVX2, so is Halide.
UNWANTED = "avx512" if os.environ.get("EDGEROW_SIMD") == "avx2" else "avx512_sapphirerapids"
TARGET = hl.Target("-".join(part for part in str(TARGET).split("-") if not part.startswith(UNWANTED)))
HOST = "AVX-512" if TARGET.has_feature(hl.TargetFeature.AVX512_Skylake) else "AVX2" if TARGET.has_feature(hl.TargetFeature.AVX2) else "this host"


def pipeline(frame, lanes, down_first, copy_rows):
    x, y = hl.Var("x"), hl.Var("y")
    height, width = frame.shape
    source = hl.Buffer(frame.T)
    clamped = hl.Func()
    clamped[x, y] = source[hl.clamp(hl.likely(x), 0, width - 1), hl.clamp(y, 0, height - 1)]

    def blur(f, dx, dy):
        at = [hl.cast(hl.UInt(16), f[x + k * dx, y + k * dy]) for k in range(-2, 3)]
        return at[0] + at[4] + (at[1] + at[3]) * 4 + at[2] * 6
    first, blurred, out = hl.Func(), hl.Func(), hl.Func()
    first[x, y] = blur(clamped, 1 - down_first, down_first)
    blurred[x, y] = hl.cast(hl.UInt(8), (blur(first, down_first, 1 - down_first) + 128) >> 8)

    def across(dx, dy):
        return hl.cast(hl.Int(16), blurred[x + dx, y + dy]) - hl.cast(hl.Int(16), blurred[x - dx, y - dy])
    falling, rising = across(1, 1), across(1, -1)
    total = hl.abs(falling + rising + across(1, 0) * 2) + hl.abs(falling - rising + across(0, 1) * 2)
    out[x, y] = hl.cast(hl.UInt(8), hl.min(total, 255))

    out.bound(x, 0, width).bound(y, 0, height).vectorize(x, lanes)
    blurred.store_root().compute_at(out, y).fold_storage(y, 4).vectorize(x, lanes, hl.TailStrategy.RoundUp)
    if down_first:
        first.compute_at(blurred, y).store_in(hl.MemoryType.Stack).vectorize(x, lanes, hl.TailStrategy.RoundUp)
    else:
        first.store_root().compute_at(out, y).fold_storage(y, 8).vectorize(x, lanes, hl.TailStrategy.RoundUp)
    if copy_rows:
        clamped.store_root().compute_at(out, y).fold_storage(y, 8).vectorize(x, lanes, hl.TailStrategy.RoundUp)
    compiled = hl.Pipeline(out)
    compiled.compile_jit(TARGET)
    return compiled, source


def gradient(frame, _folder):
    """It replicates the source's border only, which saves it work, so the outermost pixels are not compared."""
    out = np.empty_like(frame)
    result, widest = hl.Buffer(out.T), TARGET.natural_vector_size(hl.UInt(8))

    def form(lanes, down_first, copy_rows):
        built = pipeline(frame, lanes, down_first, copy_rows)
        name = f"Halide, {lanes} lanes, {'columns' if down_first else 'rows'} first{', padded copy' * copy_rows}"
        return Form(name, lambda: built[0].realize(result, TARGET), within(0, [out], rim=1))
    return [form(*options) for options in itertools.product((widest // 2, widest, 2 * widest), (0, 1), (0, 1))]


PEERS = {"halide": gradient}
