package stages

import (
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() { views["hue"] = view{plan: planHueView, adaptive: true} }

// planHueView paints direction as colour and strength as brightness. Red points along +x, green at
// 120° and blue at 240°; an orientation goes round the wheel in 180°.
func planHueView(b *Builder) error {
	field, err := b.toPolar()
	if err != nil {
		return err
	}
	out := b.In.As(engine.Scalar, 1, fixedpoint.Byte())
	out.Color = true
	b.Add(engine.Step{Out: out, Window: engine.Point, Serial: true, Plain: true, Cost: field.cost() + 20, Start: func(m *engine.Memory) engine.RowFunc {
		c, wheel := field.start(m), newColorWheel(m)
		return func(dst, src [][]byte, at engine.Position) {
			c.read(src, at.Y)
			wheel.paint(dst[0], dst[1], dst[2], c.strength, c.angle)
		}
	}})
	return nil
}

// colorWheel has red, green and blue for each degree, in 0..256 and 16 bits apart, so that one
// multiplication dims all three. Its length spares a bounds check.
type colorWheel [512]uint64

func newColorWheel(m *engine.Memory) *colorWheel {
	wheel := &engine.Make[colorWheel](m, 1)[0]
	for degree := range wheel {
		for channel := range 3 {
			away := (degree - 120*channel + 540) % 360
			away = max(away-180, 180-away)
			wheel[degree] |= uint64(min(max(120-away, 0), 60)*256/60) << (16 * channel)
		}
	}
	return wheel
}

func (w *colorWheel) paint(red, green, blue, strength []uint8, angle []int16) {
	const halves = 0x80_0080_0080
	green, blue, strength, angle = green[:len(red)], blue[:len(red)], strength[:len(red)], angle[:len(red)]
	for x := range red {
		degree := (angle[x] + 1<<fixedpoint.DegreeFrac/2) >> fixedpoint.DegreeFrac
		color := w[degree&511]*uint64(strength[x]) + halves
		red[x], green[x], blue[x] = uint8(color>>8), uint8(color>>24), uint8(color>>40)
	}
}
