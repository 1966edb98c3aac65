package feed

import "time"

// limits holds the server's bounds and time-outs, which tests shorten. docs/feed.md states them.
type limits struct {
	// clients bounds those that stream, and rawClients those among them that each hold an
	// uncompressed frame.
	clients, rawClients int
	connections         int
	headerBytes         int
	bodyBytes           int64

	headerTime, bodyTime, idleTime time.Duration
	// stall is how long a client may read nothing.
	stall time.Duration
	// webrtcQuiet is how long a WebRTC viewer may be silent. A browser checks in every 6 s or so.
	webrtcQuiet time.Duration
	// firstFrame is how long a snapshot waits for the source to start.
	firstFrame time.Duration
	// frameTime is how long a pipeline from the network may take for a frame, on one core.
	frameTime time.Duration
	// tick is the time between heartbeats and between "no signal" cards.
	tick time.Duration
	// grace is how long the end of Serve waits for the source, and then again for the clients.
	grace time.Duration
}

func defaultLimits() limits {
	return limits{
		clients: 64, rawClients: 8, connections: 256, headerBytes: 16 << 10, bodyBytes: 64 << 10,
		headerTime: 5 * time.Second, bodyTime: 10 * time.Second, idleTime: 30 * time.Second,
		stall: 30 * time.Second, webrtcQuiet: 15 * time.Second, firstFrame: 5 * time.Second,
		frameTime: 3 * time.Second, tick: 500 * time.Millisecond, grace: 700 * time.Millisecond,
	}
}
