// Package link keeps a live stream's TCP connections live. Left alone, the socket buffers at both
// ends would store seconds of old frames for a client that pauses or reads slowly.
package link

import (
	"context"
	"crypto/tls"
	"net"
	"sync"
	"time"
)

// Listener accepts a limited number of connections, and can close them all, hijacked ones too.
// netutil.LimitListener does neither the latter nor lets the socket be reached.
type Listener struct {
	*net.TCPListener
	limit int
	stall time.Duration

	mu      sync.Mutex
	conns   map[*Conn]struct{}
	dropped uint64
}

// NewListener wraps l. Connections beyond the limit are closed at once, and a client that takes
// nothing for the stall time is dropped.
func NewListener(l *net.TCPListener, limit int, stall time.Duration) *Listener {
	return &Listener{TCPListener: l, limit: limit, stall: stall, conns: map[*Conn]struct{}{}}
}

// Accept returns the next connection, which is a *Conn.
func (l *Listener) Accept() (net.Conn, error) {
	for {
		tcp, err := l.AcceptTCP()
		if err != nil {
			return nil, err
		}
		conn := &Conn{Conn: tcp, tcp: tcp, socket: newSocket(tcp), listener: l}
		if l.admit(conn) {
			return conn, nil
		}
		tcp.Close()
	}
}

func (l *Listener) admit(c *Conn) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.conns) >= l.limit {
		return false
	}
	l.conns[c] = struct{}{}
	return true
}

func (l *Listener) forget(c *Conn, dropped bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if _, open := l.conns[c]; open && dropped {
		l.dropped++
	}
	delete(l.conns, c)
}

// Dropped counts the clients that were dropped for reading nothing.
func (l *Listener) Dropped() uint64 {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.dropped
}

// CloseConnections closes every accepted connection, without waiting for any client.
func (l *Listener) CloseConnections() {
	l.mu.Lock()
	defer l.mu.Unlock()
	for c := range l.conns {
		c.tcp.Close()
	}
}

type connKey struct{}

// WithConn is an http.Server's ConnContext. It lets handlers find their connection with [From].
func WithConn(ctx context.Context, c net.Conn) context.Context {
	if secure, ok := c.(*tls.Conn); ok {
		c = secure.NetConn()
	}
	return context.WithValue(ctx, connKey{}, c)
}

// From returns the connection that a request's context belongs to.
func From(ctx context.Context) *Conn { return ctx.Value(connKey{}).(*Conn) }
