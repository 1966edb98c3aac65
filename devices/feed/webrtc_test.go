//go:build h264

package feed

import (
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pion/ice/v4"
	"github.com/pion/rtcp"
	"github.com/pion/rtp/codecs"
	"github.com/pion/stun/v4"
	"github.com/pion/webrtc/v4"
)

// peer is a WebRTC viewer that keeps to loopback.
type peer struct {
	*webrtc.PeerConnection
	tally
	session string
	keys    atomic.Int64
	source  atomic.Uint32
}

func (r *rig) newPeer(kind webrtc.RTPCodecType) (*peer, string) {
	r.Helper()
	var settings webrtc.SettingEngine
	settings.SetIncludeLoopbackCandidate(true)
	settings.SetIPFilter(net.IP.IsLoopback)
	settings.SetNetworkTypes([]webrtc.NetworkType{webrtc.NetworkTypeUDP4})
	settings.SetICEMulticastDNSMode(ice.MulticastDNSModeDisabled)
	connection, err := webrtc.NewAPI(webrtc.WithSettingEngine(settings)).NewPeerConnection(webrtc.Configuration{})
	r.check(err)
	r.Cleanup(func() { _ = connection.GracefulClose() })
	p := &peer{PeerConnection: connection}
	p.OnTrack(func(track *webrtc.TrackRemote, _ *webrtc.RTPReceiver) { p.receive(track) })
	_, err = p.AddTransceiverFromKind(kind, webrtc.RTPTransceiverInit{Direction: webrtc.RTPTransceiverDirectionRecvonly})
	r.check(err)
	offer, err := p.CreateOffer(nil)
	r.check(err)
	r.check(p.SetLocalDescription(offer))
	return p, offer.SDP
}

func (r *rig) check(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (p *peer) receive(track *webrtc.TrackRemote) {
	p.source.Store(uint32(track.SSRC()))
	var depacketizer codecs.H264Packet
	for {
		packet, _, err := track.ReadRTP()
		if err != nil {
			return
		}
		p.bytes.Add(int64(packet.MarshalSize()))
		if packet.Marker {
			p.frames.Add(1)
		}
		const startCode, keySlice = 4, 5
		if unit, _ := depacketizer.Unmarshal(packet.Payload); len(unit) > startCode && unit[startCode]&0x1f == keySlice {
			p.keys.Add(1)
		}
	}
}

func (r *rig) offer(sdp string) reply {
	r.Helper()
	return r.do("POST", "/whep?token="+r.token, sdp, "Content-Type", sdpType)
}

func (r *rig) watch() *peer {
	r.Helper()
	p, offer := r.newPeer(webrtc.RTPCodecTypeVideo)
	answer := r.offer(offer)
	if answer.status != http.StatusCreated || answer.header.Get("Content-Type") != sdpType {
		r.Fatalf("%d %s", answer.status, answer.body)
	}
	for line := range strings.Lines(answer.body) {
		if strings.HasPrefix(line, "a=candidate") && (!strings.Contains(line, " 127.0.0.1 ") || !strings.Contains(line, "typ host")) {
			r.Errorf("a server on loopback, with no STUN, offers %s", line)
		}
	}
	p.session = "/" + answer.header.Get("Location")
	r.check(p.SetRemoteDescription(webrtc.SessionDescription{Type: webrtc.SDPTypeAnswer, SDP: answer.body}))
	p.awaitKeys(r, 1)
	return p
}

func (p *peer) awaitKeys(t testing.TB, n int64) {
	t.Helper()
	eventually(t, "a key frame", func() bool { return p.keys.Load() >= n })
}

func (r *rig) countH264() *tally { return &r.watch().tally }

func TestWebRTCViewersShareOneEncoder(t *testing.T) {
	r := start(t, Options{Token: "t"}, moving(161, 121))
	first := r.watch()
	eventually(t, "frames", func() bool { return first.frames.Load() >= 20 })
	second := r.watch() // which waits for a key frame
	eventually(t, "frames", func() bool { return second.frames.Load() >= 40 })
	if encoded, s := r.webrtc.Encoded(), r.state(); encoded > s.Frames+5 || s.Clients != 2 || !s.WebRTC {
		t.Errorf("%d frames encoded in the state %+v", encoded, s)
	}

	keys := second.keys.Load()
	if keys > 5 {
		t.Errorf("%d key frames that nobody asked for", keys)
	}
	r.check(second.WriteRTCP([]rtcp.Packet{&rtcp.PictureLossIndication{MediaSSRC: second.source.Load()}}))
	second.awaitKeys(t, keys+1)
	keys = second.keys.Load()
	r.must("PUT", "/pipeline?view=hue", "down,sobel")
	second.awaitKeys(t, keys+1)

	if got := r.do("DELETE", first.session, ""); got.status != http.StatusOK || r.do("DELETE", first.session, "").status != http.StatusNotFound {
		t.Errorf("DELETE %s: %d", first.session, got.status)
	}
	r.check(second.Close()) // leaves without a word over HTTP
	eventually(t, "the viewers to go", func() bool { return r.state().Clients == 0 })
	encoded := r.webrtc.Encoded()
	r.awaitFrames(r.state().Frames + 5)
	if got := r.webrtc.Encoded(); got != encoded {
		t.Errorf("%d frames were encoded for nobody", got-encoded)
	}
	r.watch()
}

func TestWebRTCShowsAStillPictureToALateViewer(t *testing.T) {
	r := start(t, Options{Triggered: true}, newManual(scene(10, 7, 0)))
	r.watch()
	r.watch()
}

func TestWebRTCAsksTheSTUNServerThatItIsGiven(t *testing.T) {
	mock, err := net.ListenPacket("udp4", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer mock.Close()
	go func() {
		request := &stun.Message{Raw: make([]byte, 1500)}
		n, from, err := mock.ReadFrom(request.Raw)
		if request.Raw = request.Raw[:n]; err == nil && request.Decode() == nil {
			seen := &stun.XORMappedAddress{IP: net.IPv4(127, 0, 0, 9), Port: 4321}
			_, _ = mock.WriteTo(stun.MustBuild(request, stun.BindingSuccess, seen).Raw, from)
		}
	}()
	r := start(t, Options{STUN: "stun:" + mock.LocalAddr().String()}, newManual())
	_, offer := r.newPeer(webrtc.RTPCodecTypeVideo)
	if got := r.offer(offer); !strings.Contains(got.body, "127.0.0.9 4321 typ srflx") {
		t.Errorf("%d %s", got.status, got.body)
	}
}

func TestWebRTCRefusals(t *testing.T) {
	r := start(t, Options{}, newManual(), func(l *limits) { l.webrtcQuiet = 5 * time.Second })
	_, audio := r.newPeer(webrtc.RTPCodecTypeAudio)
	_, video := r.newPeer(webrtc.RTPCodecTypeVideo)
	for _, bad := range []string{"hello", audio, strings.ReplaceAll(video, "H264", "X264")} {
		if got := r.offer(bad); got.status != http.StatusBadRequest || r.state().Clients != 0 {
			t.Errorf("%.20q: %d %s", bad, got.status, got.body)
		}
	}
	if got := r.do("POST", "/whep", video); got.status != http.StatusUnsupportedMediaType {
		t.Errorf("with no type: %d", got.status)
	}
	for i := range 9 {
		if got := r.offer(video); (got.status == http.StatusServiceUnavailable) != (i == 8) {
			t.Errorf("viewer %d: %d", i, got.status)
		}
	}
	eventually(t, "sessions that never connect to end", func() bool { return r.state().Clients == 0 })
	if _, err := Listen(Options{Listen: "127.0.0.1:0", STUN: "stun:host:port"}); err == nil || !strings.Contains(err.Error(), "STUN") {
		t.Errorf("a bad STUN server: %v", err)
	}
}
