package camera

import (
	"context"
	"fmt"
)

// Info describes a camera.
type Info struct {
	// Name opens it: rpicam:N or /dev/videoN.
	Name string `json:"name"`
	// Link is a name under /dev/v4l/by-id that survives replugging, if there is one.
	Link   string `json:"link,omitempty"`
	Model  string `json:"model"`
	Driver string `json:"driver"`
	Modes  []Mode `json:"modes"`
	// Problem says why it cannot be used and what to do, or is empty.
	Problem string `json:"problem,omitempty"`
}

// Mode is a size and pixel format that a camera offers.
type Mode struct {
	PixelFormat string `json:"pixel_format"`
	Width       int    `json:"width"`
	Height      int    `json:"height"`
	// Scalable is set when smaller sizes work too.
	Scalable bool `json:"scalable"`
	// MaxRate is in frames a second, or 0 if the camera does not say.
	MaxRate float64 `json:"max_fps"`
}

// String returns the mode as in "yuyv 640x480 at 30 fps".
func (m Mode) String() string {
	text := m.PixelFormat
	if m.Scalable {
		text += " up to"
	}
	text += fmt.Sprintf(" %dx%d", m.Width, m.Height)
	if m.MaxRate > 0 {
		text += fmt.Sprintf(" at %.4g fps", m.MaxRate)
	}
	return text
}

// List calls [Register] and returns the cameras, modules first. It leaves out codecs and other video
// nodes that are no cameras. With none, the error gives advice and wraps [ErrNoCamera].
func List(ctx context.Context) ([]Info, error) {
	devices, err := search(ctx)
	var infos []Info
	for _, d := range devices {
		info := Info{Name: d.Name, Link: d.Link, Model: d.Model, Driver: d.Driver, Modes: []Mode{}}
		for _, m := range d.Modes {
			info.Modes = append(info.Modes, Mode{string(m.Format), m.Width, m.Height, m.Scalable, m.MaxRate})
		}
		if d.Problem != nil {
			info.Problem = d.Problem.Error()
		}
		infos = append(infos, info)
	}
	return infos, err
}

// best returns the name of the first usable camera, or else what is wrong with the first.
func best(ctx context.Context) (string, error) {
	devices, err := search(ctx)
	if err != nil {
		return "", err
	}
	for _, d := range devices {
		if d.Problem == nil {
			return d.Name, nil
		}
	}
	return "", devices[0].Problem
}
