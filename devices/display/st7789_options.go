package display

import (
	"cmp"
	"errors"
	"fmt"
	"image"

	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"
)

// ST7789Options describe a panel and its wiring. Only DC must be set.
type ST7789Options struct {
	// Width and Height are the panel's size before Rotation, 240x240 if left at 0.
	Width, Height int
	// Rotation turns the picture clockwise by 0, 90, 180 or 270 degrees.
	Rotation int
	// Offset is where the glass starts in the controller's upright 240x320 memory. If nil, a 240x240
	// panel lies at the top and any other in the middle, as the common ones do.
	Offset *image.Point
	// NoInversion is for the panels, mostly not IPS, that otherwise show a negative.
	NoInversion bool
	// BGR is for panels that otherwise swap red and blue.
	BGR bool

	// DC, Reset and Backlight name pins. The last two are left empty if they are not wired.
	DC, Reset, Backlight string
	// Port names a port in periph's spireg, SPI0.0 if left empty.
	Port string
	// Speed is the SPI clock, 32 MHz if left at 0.
	Speed physic.Frequency
	// Mode is spi.Mode0, or spi.Mode3 for boards that have no CS pin.
	Mode spi.Mode
}

const (
	defaultSpeed       = 32 * physic.MegaHertz
	minSpeed, maxSpeed = 100 * physic.KiloHertz, 125 * physic.MegaHertz

	memoryWidth, memoryHeight = 240, 320
)

// The bits of setOrientation's argument.
const (
	mirrorRows    = 0x80
	mirrorColumns = 0x40
	swapAxes      = 0x20
	blueFirst     = 0x08
)

// layout says where the picture lies in the controller's addresses, once they are rotated.
type layout struct {
	size, offset image.Point
	orientation  byte
}

// layout also checks the options.
func (o ST7789Options) layout() (layout, error) {
	if err := o.checkWiring(); err != nil {
		return layout{}, err
	}
	glass, err := o.glass()
	if err != nil {
		return layout{}, err
	}
	if o.Rotation%90 != 0 || o.Rotation < 0 || o.Rotation > 270 {
		return layout{}, fmt.Errorf("the display cannot be rotated by %d degrees; use 0, 90, 180 or 270", o.Rotation)
	}
	turns := o.Rotation / 90
	if cmp.Or(o.Width, memoryWidth) > glass.Dx() { // an upright panel, lying on its side
		turns++
	}
	left, top := glass.Min.X, glass.Min.Y
	right, bottom := memoryWidth-glass.Max.X, memoryHeight-glass.Max.Y
	upright, sideways := glass.Size(), image.Pt(glass.Dy(), glass.Dx())
	l := [...]layout{
		{upright, image.Pt(left, top), 0},
		{sideways, image.Pt(top, right), swapAxes | mirrorColumns},
		{upright, image.Pt(right, bottom), mirrorColumns | mirrorRows},
		{sideways, image.Pt(bottom, left), swapAxes | mirrorRows},
	}[turns%4]
	if o.BGR {
		l.orientation |= blueFirst
	}
	return l, nil
}

// glass returns the part of the upright memory that can be seen.
func (o ST7789Options) glass() (image.Rectangle, error) {
	width, height := cmp.Or(o.Width, memoryWidth), cmp.Or(o.Height, memoryWidth)
	size := image.Pt(min(width, height), max(width, height))
	spare := image.Pt(memoryWidth, memoryHeight).Sub(size)
	if size.X < 0 || spare.X < 0 || spare.Y < 0 {
		return image.Rectangle{}, fmt.Errorf("an ST7789 panel cannot be %dx%d; the largest is 320x240", width, height)
	}
	at := spare.Div(2)
	switch {
	case o.Offset != nil:
		at = *o.Offset
	case size == image.Pt(memoryWidth, memoryWidth):
		at = image.Point{}
	}
	if at.X < 0 || at.Y < 0 || at.X > spare.X || at.Y > spare.Y {
		return image.Rectangle{}, fmt.Errorf("a %dx%d panel cannot have the offset %dx%d; the largest is %dx%d",
			width, height, at.X, at.Y, spare.X, spare.Y)
	}
	return image.Rectangle{Min: at, Max: at.Add(size)}, nil
}

func (o ST7789Options) checkWiring() error {
	switch {
	case o.DC == "":
		return errors.New("the display needs a DC pin, such as GPIO25")
	case o.Speed != 0 && (o.Speed < minSpeed || o.Speed > maxSpeed):
		return fmt.Errorf("the display's speed cannot be %v; use %v to %v", o.Speed, minSpeed, maxSpeed)
	case o.Mode != spi.Mode0 && o.Mode != spi.Mode3:
		return fmt.Errorf("the display's SPI mode cannot be %d; use 0, or 3 for a board with no CS pin", int(o.Mode))
	}
	return nil
}
