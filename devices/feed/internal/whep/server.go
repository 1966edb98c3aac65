//go:build h264

package whep

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"sync"
	"time"

	"github.com/pion/ice/v4"
	"github.com/pion/interceptor"
	"github.com/pion/logging"
	"github.com/pion/rtcp"
	"github.com/pion/stun/v4"
	"github.com/pion/webrtc/v4"

	"github.com/edgerow/edgerow/devices/feed/internal/hub"
)

// Available says whether this build has WebRTC.
const Available = true

const (
	maxSessions = 8
	// gatherTime bounds the wait for a STUN server, after which the answer has our own addresses.
	gatherTime = 3 * time.Second
)

// Server holds the viewers' sessions, and runs one encoder while any of them is connected.
type Server struct {
	api       *webrtc.API
	config    webrtc.Configuration
	broadcast *broadcast
	quietTime time.Duration

	mu       sync.Mutex
	sessions map[string]*session
	closed   bool
}

type session struct {
	peer      *webrtc.PeerConnection
	deadline  *time.Timer
	connected bool
}

// New returns a server. It opens no socket until a viewer comes.
func New(h *hub.Hub, o Options) (*Server, error) {
	s := &Server{sessions: map[string]*session{}, quietTime: o.QuietTime}
	if o.STUN != "" {
		address := "stun:" + strings.TrimPrefix(strings.TrimPrefix(o.STUN, "stun:"), "//")
		if _, err := stun.ParseURI(address); err != nil {
			return nil, fmt.Errorf("%q is not a STUN server: give stun:HOST or stun:HOST:PORT", o.STUN)
		}
		s.config.ICEServers = []webrtc.ICEServer{{URLs: []string{address}}}
	}
	var err error
	if s.api, err = newAPI(o); err != nil {
		return nil, err
	}
	s.broadcast, err = newBroadcast(h, o.Bitrate, func(err error) {
		o.Warn(fmt.Errorf("WebRTC: %w", err))
		go s.hangUpAll() // which waits for the encoder that calls this
	})
	return s, err
}

func newAPI(o Options) (*webrtc.API, error) {
	media, interceptors := new(webrtc.MediaEngine), new(interceptor.Registry)
	err := errors.Join(
		media.RegisterCodec(webrtc.RTPCodecParameters{RTPCodecCapability: capability(), PayloadType: 102}, webrtc.RTPCodecTypeVideo),
		webrtc.ConfigureNack(media, interceptors),
		webrtc.ConfigureRTCPReports(interceptors),
	)
	settings := webrtc.SettingEngine{LoggerFactory: &logging.DefaultLoggerFactory{Writer: io.Discard}}
	// A lite agent only answers, so an offer cannot make it send to a third party. STUN needs a full one.
	settings.SetLite(o.STUN == "")
	settings.SetICEMulticastDNSMode(ice.MulticastDNSModeDisabled)
	settings.SetNetworkTypes([]webrtc.NetworkType{webrtc.NetworkTypeUDP4, webrtc.NetworkTypeUDP6})
	settings.SetIncludeLoopbackCandidate(true)
	settings.SetICETimeouts(o.QuietTime/2, o.QuietTime/2, 2*time.Second)
	settings.SetSTUNGatherTimeout(gatherTime)
	if !o.Address.IsUnspecified() {
		settings.SetIPFilter(net.IP(o.Address.AsSlice()).Equal)
	}
	return webrtc.NewAPI(webrtc.WithMediaEngine(media), webrtc.WithInterceptorRegistry(interceptors), webrtc.WithSettingEngine(settings)), err
}

// Answer opens a session for a viewer's offer. The answer lists all our candidates.
func (s *Server) Answer(ctx context.Context, offer string) (id, answer string, err error) {
	id = rand.Text()
	peer, err := s.open(id)
	if err != nil {
		return "", "", err
	}
	if answer, err = s.negotiate(ctx, peer, offer); err != nil {
		s.HangUp(id)
		return "", "", fmt.Errorf("cannot answer this offer, which must ask to receive H.264 video: %w", err)
	}
	return id, answer, nil
}

func (s *Server) open(id string) (*webrtc.PeerConnection, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed || len(s.sessions) >= maxSessions {
		return nil, ErrFull
	}
	peer, err := s.api.NewPeerConnection(s.config)
	if err != nil {
		return nil, err
	}
	s.sessions[id] = &session{peer: peer, deadline: time.AfterFunc(s.quietTime, func() { s.HangUp(id) })}
	peer.OnConnectionStateChange(func(state webrtc.PeerConnectionState) {
		switch state {
		case webrtc.PeerConnectionStateConnected:
			s.connect(id)
		case webrtc.PeerConnectionStateFailed, webrtc.PeerConnectionStateClosed:
			s.HangUp(id)
		}
	})
	return peer, nil
}

func (s *Server) negotiate(ctx context.Context, peer *webrtc.PeerConnection, offer string) (string, error) {
	if err := peer.SetRemoteDescription(webrtc.SessionDescription{Type: webrtc.SDPTypeOffer, SDP: offer}); err != nil {
		return "", err
	}
	sender, err := peer.AddTrack(s.broadcast.track)
	if err != nil {
		return "", err
	}
	go s.readFeedback(sender)
	answer, err := peer.CreateAnswer(nil)
	if err != nil {
		return "", err
	}
	if !strings.Contains(answer.SDP, "H264/") {
		return "", errors.New("it has no such codec")
	}
	gathered := webrtc.GatheringCompletePromise(peer)
	if err := peer.SetLocalDescription(answer); err != nil {
		return "", err
	}
	select {
	case <-gathered:
	case <-time.After(gatherTime):
	case <-ctx.Done():
		return "", ctx.Err()
	}
	return peer.LocalDescription().SDP, nil
}

// readFeedback runs until the session ends. Reading also drives the resending of lost packets.
func (s *Server) readFeedback(sender *webrtc.RTPSender) {
	for {
		packets, _, err := sender.ReadRTCP()
		if err != nil {
			return
		}
		for _, packet := range packets {
			switch packet.(type) {
			case *rtcp.PictureLossIndication, *rtcp.FullIntraRequest:
				s.broadcast.wantKey.Store(true)
			}
		}
	}
}

func (s *Server) connect(id string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if one := s.sessions[id]; one != nil && !one.connected {
		one.connected = true
		one.deadline.Stop()
		s.broadcast.join()
	}
}

// HangUp ends a session, and reports whether there was one.
func (s *Server) HangUp(id string) bool {
	s.mu.Lock()
	one := s.sessions[id]
	delete(s.sessions, id)
	if one != nil && one.connected {
		s.broadcast.leave()
	}
	s.mu.Unlock()
	if one == nil {
		return false
	}
	one.deadline.Stop()
	_ = one.peer.Close() // it is gone either way
	return true
}

func (s *Server) hangUpAll() {
	var closing sync.WaitGroup
	s.mu.Lock()
	for id := range s.sessions {
		closing.Go(func() { s.HangUp(id) })
	}
	s.mu.Unlock()
	closing.Wait()
}

// Viewers counts the sessions.
func (s *Server) Viewers() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.sessions)
}

// Encoded counts the frames given to the encoder.
func (s *Server) Encoded() uint64 { return s.broadcast.encoded.Load() }

// Close ends every session, and refuses new ones.
func (s *Server) Close() {
	s.mu.Lock()
	s.closed = true
	s.mu.Unlock()
	s.hangUpAll()
}
