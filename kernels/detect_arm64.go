//go:build !purego

package kernels

// Go's arm64 port itself needs NEON, so there is nothing to ask the CPU.
func detect() level { return neon }
