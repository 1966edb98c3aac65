package job

import (
	"cmp"
	"context"
	"errors"

	"github.com/edgerow/edgerow/cmd/internal/usage"
	"github.com/edgerow/edgerow/devices/display"
	"github.com/edgerow/edgerow/devices/measure"
	"github.com/edgerow/edgerow/devices/pins"
)

// Appliance is what wires a job into a machine. Nothing is touched for a part that is left empty.
type Appliance struct {
	// Stats is the file for each frame's measurements.
	Stats string
	Pins  pins.Options
	// AlarmWhen is the text of Pins.Alarm.When.
	AlarmWhen string
	// Display describes a panel, as display.ParseSpec reads it.
	Display string

	panel display.ST7789Options
}

func (a *Appliance) triggered() bool { return a.Pins.Trigger.Pin != "" }

func (a *Appliance) measures() bool { return a.Stats != "" || a.Pins.Alarm.Pin != "" }

func (a *Appliance) usesPins() bool {
	return a.triggered() || a.Pins.Alarm.Pin != "" || a.Pins.LED != ""
}

// parse reads the texts, and finds the mistakes that need no hardware.
func (a *Appliance) parse() (err error) {
	switch alarm := &a.Pins.Alarm; {
	case alarm.Pin != "" && a.AlarmWhen == "":
		return usage.Errorf("--alarm needs a condition, such as --alarm-when 'edges>0.05'")
	case alarm.Pin == "" && a.AlarmWhen != "":
		return usage.Errorf("--alarm-when needs a pin to drive, such as --alarm GPIO23")
	case alarm.Pin == "":
		*alarm = pins.AlarmOptions{}
	default:
		if alarm.When, err = measure.ParseCondition(a.AlarmWhen); err != nil {
			return usage.Errorf("--alarm-when: %w", err)
		}
	}
	if !a.triggered() {
		a.Pins.Trigger = pins.TriggerOptions{}
	}
	if a.Display != "" {
		if a.panel, err = display.ParseSpec(a.Display); err != nil {
			return usage.Errorf("--display: %w", err)
		}
	}
	return usage.Wrap(a.Pins.Validate())
}

// hardware is an Appliance's open pins and panel.
type hardware struct {
	pins  *pins.Set
	panel *display.ST7789 // nil if there is none
}

// open claims the pins and the panel. The outputs go inactive as soon as ctx ends, whatever the job
// may still be waiting for.
func (a *Appliance) open(ctx context.Context) (*hardware, error) {
	set, err := pins.Open(a.Pins)
	if err != nil {
		return nil, err
	}
	h := &hardware{pins: set}
	if a.Display != "" {
		if h.panel, err = display.OpenST7789(a.panel); err != nil {
			return nil, cmp.Or(err, set.Close())
		}
	}
	context.AfterFunc(ctx, set.CameraLost)
	return h, nil
}

func (h *hardware) close() error {
	err := h.pins.Close()
	if h.panel != nil {
		err = errors.Join(err, h.panel.Close())
	}
	return err
}
