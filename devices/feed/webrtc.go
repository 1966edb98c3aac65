package feed

import (
	"errors"
	"io"
	"mime"
	"net/http"
	"net/url"

	"github.com/edgerow/edgerow/devices/feed/internal/whep"
)

const sdpType = "application/sdp"

func (s *Server) serveOffer(w http.ResponseWriter, r *http.Request) {
	if !whep.Available {
		http.Error(w, whep.ErrUnavailable.Error(), http.StatusNotImplemented)
		return
	}
	if given, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); given != sdpType {
		http.Error(w, "send an SDP offer with Content-Type: "+sdpType, http.StatusUnsupportedMediaType)
		return
	}
	offer, ok := s.readText(w, r, "an SDP offer")
	if !ok {
		return
	}
	session, answer, err := s.webrtc.Answer(r.Context(), offer+"\r\n")
	switch {
	case errors.Is(err, whep.ErrFull):
		w.Header().Set("Retry-After", "5")
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
	case err != nil:
		http.Error(w, err.Error(), http.StatusBadRequest)
	default:
		// Relative, so that it holds behind a proxy. A client that gave ?token= gets it back.
		location := url.URL{Path: "whep/" + session, RawQuery: r.URL.RawQuery}
		w.Header().Set("Location", location.String())
		w.Header().Set("Content-Type", sdpType)
		w.WriteHeader(http.StatusCreated)
		_, _ = io.WriteString(w, answer) // a session that never connects ends by itself
	}
}

func (s *Server) serveHangUp(w http.ResponseWriter, r *http.Request) {
	if !s.webrtc.HangUp(r.PathValue("session")) {
		http.Error(w, "there is no such session", http.StatusNotFound)
	}
}
