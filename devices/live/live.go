// Package live turns sources into ones fit for a feed that runs unattended: [Reopen] outlasts a
// camera that is unplugged, stalls or dies, and [Pace] plays a recording at the speed of a camera.
package live

import "errors"

// ErrNoSignal is wrapped by the errors that a source from [Reopen] returns while it has no picture.
// It is not final: call Next again.
var ErrNoSignal = errors.New("no signal")
