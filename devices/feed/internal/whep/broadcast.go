//go:build h264

package whep

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/pion/rtp"
	"github.com/pion/rtp/codecs"
	"github.com/pion/webrtc/v4"

	"github.com/edgerow/edgerow/devices/feed/internal/hub"
)

const (
	clockRate = 90000
	// packetSize leaves room for the headers of a VPN.
	packetSize = 1200
	// repeatAfter is when the last picture is sent again, so that a viewer who joins between two
	// triggers has something to see.
	repeatAfter = 500 * time.Millisecond
	// keyInterval is the least time between key frames, so that a viewer on a bad link cannot spend
	// everybody's bit rate on them.
	keyInterval = 300 * time.Millisecond
)

// capability is constrained baseline, which is what openh264 writes.
func capability() webrtc.RTPCodecCapability {
	return webrtc.RTPCodecCapability{
		MimeType: webrtc.MimeTypeH264, ClockRate: clockRate,
		SDPFmtpLine:  "level-asymmetry-allowed=1;packetization-mode=1;profile-level-id=42e01f",
		RTCPFeedback: []webrtc.RTCPFeedback{{Type: webrtc.TypeRTCPFBCCM, Parameter: "fir"}},
	}
}

// broadcast encodes the hub's pictures into one track, which all viewers share.
type broadcast struct {
	hub     *hub.Hub
	bitrate int
	fail    func(error)
	track   *webrtc.TrackLocalStaticRTP
	packets rtp.Packetizer
	started time.Time

	wantKey atomic.Bool
	encoded atomic.Uint64

	// These belong to join and leave, whose calls must not overlap.
	viewers int
	stop    func()
}

func newBroadcast(h *hub.Hub, bitrate int, fail func(error)) (*broadcast, error) {
	track, err := webrtc.NewTrackLocalStaticRTP(capability(), "video", "edgerow")
	return &broadcast{
		hub: h, bitrate: bitrate, fail: fail, track: track, started: time.Now(),
		// The track sets each viewer's own payload type and source.
		packets: rtp.NewPacketizer(packetSize, 0, 0, &codecs.H264Payloader{}, rtp.NewRandomSequencer(), clockRate),
	}, err
}

// join starts the encoder for the first viewer, and has it make a key frame for any.
func (b *broadcast) join() {
	b.wantKey.Store(true)
	if b.viewers++; b.viewers > 1 {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan struct{})
	b.stop = func() {
		cancel()
		<-done
	}
	go func() {
		defer close(done)
		if err := b.run(ctx); err != nil {
			b.fail(err)
		}
	}()
}

// leave stops the encoder, and frees its memory, after the last viewer.
func (b *broadcast) leave() {
	if b.viewers--; b.viewers == 0 {
		b.stop()
	}
}

func (b *broadcast) run(ctx context.Context) error {
	reader := b.hub.Follow()
	defer reader.Close()
	coder := encoder{bitrate: b.bitrate}
	defer coder.close()
	var lastKey time.Time
	for {
		wait, cancel := context.WithTimeout(ctx, repeatAfter)
		picture, err := reader.Next(wait)
		cancel()
		switch {
		case err == nil:
			err = coder.load(picture)
			picture.Release()
			if err != nil {
				return err
			}
		case !errors.Is(err, context.DeadlineExceeded):
			return nil
		case !coder.loaded():
			continue
		}
		key := time.Since(lastKey) >= keyInterval && b.wantKey.Swap(false)
		if key {
			lastKey = time.Now()
		}
		if err := b.send(&coder, key); err != nil {
			return err
		}
	}
}

func (b *broadcast) send(coder *encoder, key bool) error {
	timestamp := uint32(time.Since(b.started).Microseconds() * (clockRate / 1000) / 1000)
	unit, err := coder.encode(key)
	if err != nil {
		return err
	}
	b.encoded.Add(1)
	if key && len(unit) == 0 { // the rate control skipped it
		b.wantKey.Store(true)
	}
	for _, packet := range b.packets.Packetize(unit, 0) {
		packet.Timestamp = timestamp
		_ = b.track.WriteRTP(packet) // one viewer's fault does not keep it from the others
	}
	return nil
}
