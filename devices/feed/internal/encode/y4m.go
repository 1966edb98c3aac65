package encode

import (
	"bytes"

	"github.com/edgerow/edgerow/devices/feed/internal/hub"
	"github.com/edgerow/edgerow/devices/internal/y4m"
)

// Y4M encodes the view as a frame of a Y4M stream, whose header is the packet's preamble. The
// preamble changes only with the picture's size or colour, which one stream cannot follow.
type Y4M struct {
	pool   *hub.Pool
	player hub.Player
	writer *y4m.Writer
	out    *hub.Buffer

	layout layout
	header string
}

type layout struct {
	width, height int
	color         bool
}

// NewY4M returns an encoder.
func NewY4M() *Y4M { return &Y4M{pool: hub.NewPool()} }

// Write takes the Y4M writer's output.
func (e *Y4M) Write(p []byte) (int, error) { return e.out.Write(p) }

// Encode skips the cards before the first frame, whose size is a guess.
func (e *Y4M) Encode(p *hub.Picture) (hub.Packet, error) {
	if p.Source.Width == 0 {
		return hub.Packet{}, ErrSkip
	}
	if next := (layout{p.Format.Width, p.Format.Height, p.Format.Color}); next != e.layout {
		e.writer, e.layout, e.header = y4m.NewWriter(e), next, ""
	}
	e.out = e.pool.Get(0)
	if err := e.player.Play(p, e.writer); err != nil {
		e.out.Release()
		e.layout = layout{}
		return hub.Packet{}, err
	}
	packet := whole(p, e.out)
	if e.header == "" {
		end := bytes.IndexByte(packet.Framed, '\n') + 1
		e.header, packet.Framed = string(packet.Framed[:end]), packet.Framed[end:]
	}
	packet.Preamble = e.header
	return packet, nil
}
