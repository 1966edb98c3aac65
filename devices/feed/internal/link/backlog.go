package link

import "time"

const (
	// promptDrips is how many single bytes in a row must be acknowledged at once to prove that the
	// client is reading. Linux does so when a read empties its buffer, and otherwise at most 16 times.
	promptDrips = 20
	// patience bounds a hold. A receiver may narrow its window for reasons of its own, and where it
	// gives no such proof, that must cost a pause and not the stream.
	patience = 6 * time.Second
	// windowNoise is how far a window moves by rounding alone.
	windowNoise = 4 << 10
	// learningFrames is how long a window must be steady to count as that of an empty buffer.
	learningFrames = 30
)

// backlog estimates what lies unread in the client's own socket buffer, which can hold dozens of
// frames and which no option on our side limits. TCP's receive window shrinks by about as much.
// Where the window is unknown it reads 0, and the client is never behind.
type backlog struct {
	usual  extent
	recent extent
	// frames counts those in recent, and firstWindow is the window at the first of them.
	frames      int
	firstWindow int
	// since is when the client fell behind or was last seen to read, or zero while it keeps up.
	since time.Time
	// prompt counts the drips in a row that were acknowledged at once.
	prompt int
}

// extent holds the widest window and the largest frame of some period.
type extent struct{ window, frame int }

func (e *extent) include(window, frame int) {
	e.window, e.frame = max(e.window, window), max(e.frame, frame)
}

func (b *backlog) beginFrame(window, size int, now time.Time) {
	b.usual.include(window, size)
	b.learn(window, size)
	b.observe(window, now)
	if b.holding(now) {
		b.frames = 0
	}
}

// learn forgets old extremes once the client has taken a run of frames at full speed.
func (b *backlog) learn(window, size int) {
	if b.frames == 0 {
		b.recent, b.firstWindow = extent{}, window
	}
	b.recent.include(window, size)
	if b.frames++; b.frames < learningFrames {
		return
	}
	if window >= b.firstWindow {
		b.usual = b.recent
	}
	b.frames = 0
}

// observe takes a new reading of the window. One unread frame is normal, since a frame is
// acknowledged before the client has had time to read it.
func (b *backlog) observe(window int, now time.Time) {
	switch unread := b.usual.window - window; {
	case unread <= max(b.usual.frame+b.usual.frame/2, windowNoise):
		b.since, b.prompt = time.Time{}, 0
	case b.since.IsZero():
		b.since = now
	}
}

// dripAnswered takes the answer to a single byte that was sent during a hold.
func (b *backlog) dripAnswered(window int, prompt bool, now time.Time) {
	if b.prompt++; !prompt {
		b.prompt = 0
	}
	if b.prompt >= promptDrips {
		b.usual.window = window
	}
	b.observe(window, now)
}

func (b *backlog) sawReading(now time.Time) {
	if !b.since.IsZero() {
		b.since = now
	}
}

func (b *backlog) holding(now time.Time) bool {
	return !b.since.IsZero() && now.Sub(b.since) < patience
}

func (b *backlog) behindFor(now time.Time) time.Duration {
	if b.since.IsZero() {
		return 0
	}
	return now.Sub(b.since)
}
