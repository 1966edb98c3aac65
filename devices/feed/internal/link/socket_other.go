//go:build !linux

package link

import "net"

// socket has only a small send buffer with which to limit lag on systems other than Linux.
type socket struct{}

func newSocket(tcp *net.TCPConn) *socket {
	_ = tcp.SetWriteBuffer(64 << 10) // the stream works without it, with more lag
	return &socket{}
}

func (*socket) peer() peer { return peer{} }

func (*socket) waitUntilSent() error { return nil }
