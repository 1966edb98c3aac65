//go:build !purego

package kernels

import "golang.org/x/sys/cpu"

func detect() level {
	switch x := &cpu.X86; {
	case !x.HasAVX2:
		return plain
	// VBMI marks Ice Lake, Zen 4 and later. Earlier CPUs lower their clock for 512-bit vectors.
	case x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512VBMI && x.HasAVX512VNNI:
		return avx512
	}
	return avx2
}
