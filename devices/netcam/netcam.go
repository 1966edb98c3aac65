// Package netcam reads an MJPEG or Y4M stream over HTTP, so that edgerow can sit behind a camera server
// such as mjpg-streamer, µStreamer or another edgerow. Its messages name only the server, never the
// password or token in an address.
package netcam

import (
	"bufio"
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/edgerow/edgerow/devices/internal/y4m"
	"github.com/edgerow/edgerow/stream"
)

// Options configure [Open].
type Options struct {
	// Color asks for frames in colour, where the stream has it.
	Color bool
	// SkipLate makes the stream act like a camera: Next gives the newest frame, and those that a slow
	// consumer missed show as gaps in Frame.Sequence. Set it for a live feed. Without it every frame is
	// delivered, and delay can build up.
	SkipLate bool
	// Timeout limits the wait for the server's answer, and for each frame. It defaults to 10 seconds.
	Timeout time.Duration
}

const maxRedirects = 5

// IsAddress reports whether a source's name begins with http:// or https://.
func IsAddress(name string) bool {
	scheme, _, ok := strings.Cut(name, "://")
	return ok && (strings.EqualFold(scheme, "http") || strings.EqualFold(scheme, "https"))
}

// Open connects to a stream, whose content decides its format. Credentials go in the address, as
// user:password@host or as the server's own ?token=. The context limits only the opening.
func Open(ctx context.Context, address string, o Options) (stream.Source, error) {
	u, err := parseAddress(address)
	if err != nil {
		return nil, err
	}
	if o.Timeout <= 0 {
		o.Timeout = 10 * time.Second
	}
	name := u.Scheme + "://" + u.Host

	opening, cancel := context.WithTimeoutCause(ctx, o.Timeout, fmt.Errorf("%s: no answer for %v", name, o.Timeout))
	defer cancel()
	connection, hangUp := context.WithCancel(context.Background())
	disarm := context.AfterFunc(opening, hangUp)
	frames, body, err := connect(connection, u, o)
	if !disarm() {
		if err == nil {
			body.Close()
		}
		return nil, context.Cause(opening)
	}
	if err != nil {
		hangUp()
		return nil, describe(name, err)
	}
	s := newSource(name, o, frames, hangUp)
	go s.receive(connection, body)
	return s, nil
}

// parseAddress does not quote the address, since in a faulty one a password may be anywhere.
func parseAddress(address string) (*url.URL, error) {
	u, err := url.Parse(address)
	if err != nil || !IsAddress(address) || u.Hostname() == "" ||
		strings.Contains(u.EscapedPath()+u.RawQuery+u.EscapedFragment(), "@") {
		return nil, errors.New("a stream's address looks like http://[user:password@]host[:port]/path, " +
			"with any / ? # % or further @ in a password or token percent-encoded")
	}
	return u, nil
}

// describe names the server in place of the address that net/http quotes. An end of input is told in
// words, so that it cannot pass for the stream's proper end.
func describe(name string, err error) error {
	if quoting, ok := errors.AsType[*url.Error](err); ok {
		err = quoting.Err
	}
	if strings.Contains(err.Error(), "Location header") { // net/http quotes it, and it may echo a token
		return fmt.Errorf("%s: the server redirects to a faulty Location", name)
	}
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return fmt.Errorf("%s: %w; to trust a certificate of your own, name its file in SSL_CERT_FILE", name, err)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("%s: the server broke off", name)
	}
	return fmt.Errorf("%s: %w", name, err)
}

func connect(ctx context.Context, u *url.URL, o Options) (reader, io.Closer, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, u.String(), nil)
	if err != nil {
		return nil, nil, err
	}
	client := &http.Client{
		Transport: &http.Transport{
			Proxy:                  http.ProxyFromEnvironment,
			DisableKeepAlives:      true,
			DisableCompression:     true,
			MaxResponseHeaderBytes: 64 << 10,
			TLSHandshakeTimeout:    o.Timeout,
		},
		CheckRedirect: func(next *http.Request, via []*http.Request) error {
			next.Header.Del("Referer") // it would carry the token
			if len(via) > maxRedirects {
				return errors.New("too many redirects")
			}
			return nil
		},
	}
	response, err := client.Do(request)
	if err != nil {
		return nil, nil, err
	}
	frames, err := recognize(response, o.Color)
	if err != nil {
		response.Body.Close()
		return nil, nil, err
	}
	return frames, response.Body, nil
}

const pathAdvice = "give the path of the stream itself, often /stream or /?action=stream"

func recognize(response *http.Response, color bool) (reader, error) {
	status := fmt.Sprint(response.StatusCode, " ", http.StatusText(response.StatusCode))
	switch response.StatusCode {
	case http.StatusOK:
	case http.StatusUnauthorized, http.StatusForbidden:
		return nil, fmt.Errorf("%s: check the ?token= or user:password@ in the address", status)
	case http.StatusNotFound:
		return nil, fmt.Errorf("%s: %s", status, pathAdvice)
	default:
		return nil, fmt.Errorf("the server answered %s", status)
	}

	body := bufio.NewReaderSize(response.Body, 32<<10)
	kind, _, _ := strings.Cut(strings.ToLower(response.Header.Get("Content-Type")), ";")
	if strings.HasPrefix(kind, "multipart/") {
		return &jpegReader{parts: parts{in: body}, color: color}, nil
	}
	const y4mMagic = "YUV4MPEG2"
	start, err := body.Peek(len(y4mMagic))
	switch {
	case string(start) == y4mMagic:
		source, err := y4m.NewSource(body, y4m.Options{Name: "Y4M stream", Color: color})
		return &y4mReader{source: source}, err
	case bytes.HasPrefix(start, []byte{marker, startOfImage}), bytes.HasPrefix(bytes.TrimSpace(start), []byte("--")):
		return &jpegReader{parts: parts{in: body}, color: color}, nil
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	}
	return nil, fmt.Errorf("the server sent %.60q, which is neither MJPEG nor Y4M: %s", kind, pathAdvice)
}
