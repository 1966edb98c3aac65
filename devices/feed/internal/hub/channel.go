package hub

import (
	"sync"
	"sync/atomic"
)

// Packet is a picture in one wire format.
type Packet struct {
	Stamp
	Width, Height int
	// Payload is the encoded picture, such as a JPEG file. It lies in Buffer.
	Payload []byte
	// Framed is Payload with whatever surrounds it in a stream.
	Framed []byte
	// Preamble is what a stream of such packets must start with.
	Preamble string
	Buffer   *Buffer
}

// Release gives up the packet's memory.
func (p Packet) Release() { p.Buffer.Release() }

// Encoder turns pictures into packets of one format. Its calls never overlap.
type Encoder interface {
	// Encode need not fill in the packet's Stamp.
	Encode(*Picture) (Packet, error)
}

// Channel shares an encoder among clients. The first client to want a picture encodes it, in its
// own goroutine, and the others get the same bytes. So no picture is encoded twice, and none is
// encoded that nobody is ready to receive.
type Channel struct {
	encoder Encoder
	encoded atomic.Uint64

	mu     sync.Mutex
	latest Packet
}

// NewChannel returns a channel for the encoder's format.
func NewChannel(e Encoder) *Channel { return &Channel{encoder: e} }

// Encoded counts the pictures that were encoded.
func (c *Channel) Encoded() uint64 { return c.encoded.Load() }

// Packet returns p encoded, or a packet that another client has only just made, if its serial is
// above sent. Release it after use.
func (c *Channel) Packet(p *Picture, sent uint64) (Packet, error) {
	before := c.encoded.Load()
	c.mu.Lock()
	defer c.mu.Unlock()
	// Where encoding is slower than the source, taking what was made during the wait keeps the
	// clients in step. Otherwise they would take turns, each with a share of the frame rate.
	justMade := c.encoded.Load() != before && c.latest.Serial > sent
	if c.latest.Serial < p.Serial && !justMade {
		packet, err := c.encoder.Encode(p)
		if err != nil {
			return Packet{}, err
		}
		packet.Stamp = p.Stamp
		c.latest.Release()
		c.latest = packet
		c.encoded.Add(1)
	}
	c.latest.Buffer.Retain()
	return c.latest, nil
}
