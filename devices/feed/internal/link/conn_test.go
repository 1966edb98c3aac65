//go:build integration && linux

package link

import (
	"io"
	"net"
	"testing"
	"time"
)

// Linux can narrow a window though nothing lies unread, as when segments get smaller. Here a
// smaller buffer makes it do so.
func TestAReaderIsNotHeldWhenItsWindowNarrows(t *testing.T) {
	tcp, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	defer tcp.Close()
	client, err := net.Dial("tcp", tcp.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	defer client.Close()
	accepted, err := NewListener(tcp, 1, time.Minute).Accept()
	if err != nil {
		t.Fatal(err)
	}
	defer accepted.Close()
	go func() { _, _ = io.Copy(io.Discard, client) }()

	conn, frame, begun := accepted.(*Conn), make([]byte, 2000), time.Now()
	for i := range 200 {
		if i == 100 {
			if err := client.(*net.TCPConn).SetReadBuffer(40 << 10); err != nil {
				t.Fatal(err)
			}
		}
		conn.BeginFrame(len(frame))
		if _, err := conn.Write(frame); err != nil || time.Since(begun) > patience {
			t.Fatalf("frame %d went after %v: %v", i, time.Since(begun), err)
		}
		time.Sleep(time.Millisecond)
	}
}
