package display_test

import (
	"testing"

	"github.com/edgerow/edgerow/devices/display"
)

func TestWrongSpecsSayWhatToWrite(t *testing.T) {
	for spec, want := range map[string]string{
		"":                       "the only panel is st7789",
		"ili9341":                "the only panel is st7789",
		"st7789:":                "missing",
		"st7789:reset=":          "missing",
		"st7789:big":             "such as 320x240",
		"st7789:0x240":           "such as 320x240",
		"st7789:320x320":         "the largest is 320x240",
		"st7789:480x200":         "the largest is 320x240",
		"st7789:240x240:320x240": "size is given twice",
		"st7789:offset=0x81":     "the largest is 0x80",
		"st7789:offset=-1x0":     "the largest is 0x80",
		"st7789:offset=80":       "such as 0x80",
		"st7789:rotate=45":       "0, 90, 180 or 270",
		"st7789:rotate=-90":      "0, 90, 180 or 270",
		"st7789:rotate=left":     "0, 90, 180 or 270",
		"st7789:dc=none":         "needs a DC pin",
		"st7789:speed=40":        "100kHz to 125MHz",
		"st7789:speed=0":         "such as 32MHz",
		"st7789:speed=fast":      "such as 32MHz",
		"st7789:mode=1":          "use 0, or 3",
		"st7789:bgr=maybe":       "on or off",
		"st7789:rst=GPIO27":      "reset, backlight",
	} {
		_, err := display.ParseSpec(spec)
		wantError(t, err, want)
	}
}
