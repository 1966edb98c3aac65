// Package whep serves the view as H.264 over WebRTC. It needs cgo, so without the build tag h264
// it only says how to get it.
package whep

import (
	"errors"
	"net/netip"
	"time"
)

// Options configures a Server.
type Options struct {
	// Bitrate is the encoder's target, in bits a second.
	Bitrate int
	// STUN is a server that tells us our public address, or empty for none.
	STUN string
	// Address is the one that the feed listens on. Media keeps to it too, unless it is unspecified.
	Address netip.Addr
	// QuietTime is how long a viewer may take to connect, and later stay silent.
	QuietTime time.Duration
	Warn      func(error)
}

// The errors that are not about an offer.
var (
	ErrFull        = errors.New("the feed has its limit of WebRTC viewers: try again when one has left")
	ErrUnavailable = errors.New("this build has no WebRTC, because H.264 needs cgo: " +
		"use the h264 build, or make it with: CGO_ENABLED=1 go build -tags h264 ./cmd/edgerow")
)
