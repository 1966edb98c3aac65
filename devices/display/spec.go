package display

import (
	"errors"
	"fmt"
	"image"
	"strconv"
	"strings"

	"periph.io/x/conn/v3/spi"
)

// ParseSpec reads a panel's description, such as "st7789" or "st7789:320x240:dc=GPIO25", without
// touching the hardware. After the name, and parted by colons, come any of
//
//	240x240  rotate=0  offset=0x0  invert=on  bgr=off
//	dc=GPIO25  reset=GPIO27  backlight=GPIO18  port=SPI0.0  speed=32MHz  mode=0
//
// with their defaults. A pin that is not wired is "none".
func ParseSpec(text string) (ST7789Options, error) {
	o, err := parseSpec(text)
	if err != nil {
		return ST7789Options{}, fmt.Errorf("display %q: %w", text, err)
	}
	return o, nil
}

func parseSpec(text string) (ST7789Options, error) {
	o := ST7789Options{DC: "GPIO25", Reset: "GPIO27", Backlight: "GPIO18"}
	parts := strings.Split(text, ":")
	if !strings.EqualFold(strings.TrimSpace(parts[0]), "st7789") {
		return o, errors.New("the only panel is st7789; write it like st7789:320x240:dc=GPIO25")
	}
	given := map[string]bool{}
	for _, part := range parts[1:] {
		key, value, named := strings.Cut(part, "=")
		if !named {
			key, value = "size", part
		}
		key, value = strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(value)
		if err := o.set(key, value); err != nil {
			return o, fmt.Errorf("%q: %w", part, err)
		}
		if given[key] {
			return o, fmt.Errorf("%s is given twice", key)
		}
		given[key] = true
	}
	_, err := o.layout()
	return o, err
}

func (o *ST7789Options) set(key, value string) (err error) {
	if value == "" {
		return errors.New("a value is missing")
	}
	switch key {
	case "size":
		size, ok := parsePair(value)
		if !ok || size.X < 1 || size.Y < 1 {
			return errors.New("give a size such as 320x240, or a setting such as dc=GPIO25")
		}
		o.Width, o.Height = size.X, size.Y
	case "offset":
		offset, ok := parsePair(value)
		if !ok {
			return errors.New("give columns and rows, such as 0x80")
		}
		o.Offset = &offset
	case "rotate":
		if o.Rotation, err = strconv.Atoi(value); err != nil {
			return errors.New("use 0, 90, 180 or 270")
		}
	case "invert":
		var invert bool
		invert, err = parseSwitch(value)
		o.NoInversion = !invert
	case "bgr":
		o.BGR, err = parseSwitch(value)
	case "dc":
		o.DC = pinName(value)
	case "reset":
		o.Reset = pinName(value)
	case "backlight":
		o.Backlight = pinName(value)
	case "port":
		o.Port = value
	case "speed":
		// To periph, "mhz" would be thousandths of a hertz.
		if o.Speed.Set(strings.NewReplacer("mhz", "MHz", "khz", "kHz").Replace(strings.ToLower(value))) != nil || o.Speed == 0 {
			return errors.New("give a frequency such as 32MHz")
		}
	case "mode":
		mode, err := strconv.Atoi(value)
		if err != nil {
			return errors.New("use 0 or 3")
		}
		o.Mode = spi.Mode(mode)
	default:
		return errors.New("no such setting; use rotate, offset, invert, bgr, dc, reset, backlight, port, speed or mode")
	}
	return err
}

func parsePair(text string) (pair image.Point, ok bool) {
	first, second, _ := strings.Cut(strings.ToLower(text), "x")
	x, errX := strconv.Atoi(first)
	y, errY := strconv.Atoi(second)
	return image.Pt(x, y), errX == nil && errY == nil
}

func parseSwitch(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "on", "true", "1":
		return true, nil
	case "off", "false", "0":
		return false, nil
	}
	return false, errors.New("use on or off")
}

func pinName(text string) string {
	if strings.EqualFold(text, "none") {
		return ""
	}
	return text
}
