//go:build !unix

package kernels

import "testing"

// Without guard pages, the harness still sees stray writes in its margins.
func guardedPages(_ testing.TB, size int) []byte { return make([]byte, size) }
