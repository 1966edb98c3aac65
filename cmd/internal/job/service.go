package job

import (
	"strings"
	"time"

	"github.com/coreos/go-systemd/v22/daemon"
)

// service reports to systemd. Outside a service, it does nothing.
type service struct {
	// pingEvery is 0 where there is no watchdog.
	pingEvery time.Duration
	lastPing  time.Time
}

func newService() *service {
	limit, _ := daemon.SdWatchdogEnabled(false) // 0 if the variables make no sense
	return &service{pingEvery: limit / 4}
}

// notify ignores failure: systemd takes silence for one.
func (*service) notify(state string) { _, _ = daemon.SdNotify(false, state) }

func (s *service) ready() {
	s.notify(daemon.SdNotifyReady)
	s.status(nil)
}

func (s *service) stopping() { s.notify(daemon.SdNotifyStopping) }

// status sets the line that "systemctl status" shows.
func (s *service) status(lost error) {
	text := "serving"
	if lost != nil {
		text = strings.ReplaceAll(lost.Error(), "\n", " ") // a new line would start another command
	}
	s.notify("STATUS=" + text)
}

// alive holds off the watchdog.
func (s *service) alive() {
	if s.pingEvery != 0 && time.Since(s.lastPing) >= s.pingEvery {
		s.lastPing = time.Now()
		s.notify(daemon.SdNotifyWatchdog)
	}
}
