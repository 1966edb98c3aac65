// Package v4l2 captures from Video4Linux cameras through mapped buffers.
//
// The pure-Go libraries for this discard the stride that the kernel grants and its flag on damaged
// buffers, and the others need cgo.
package v4l2
