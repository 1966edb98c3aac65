//go:build !h264

package whep

import (
	"context"

	"github.com/edgerow/edgerow/devices/feed/internal/hub"
)

// Available says whether this build has WebRTC.
const Available = false

// Server has no viewers in this build.
type Server struct{}

// New refuses a STUN server, which would go unused without a word.
func New(_ *hub.Hub, o Options) (*Server, error) {
	if o.STUN != "" {
		return nil, ErrUnavailable
	}
	return &Server{}, nil
}

// Answer returns ErrUnavailable.
func (*Server) Answer(context.Context, string) (session, answer string, err error) {
	return "", "", ErrUnavailable
}

// HangUp finds no session.
func (*Server) HangUp(string) bool { return false }

// Viewers returns 0.
func (*Server) Viewers() int { return 0 }

// Encoded returns 0.
func (*Server) Encoded() uint64 { return 0 }

// Close does nothing.
func (*Server) Close() {}
