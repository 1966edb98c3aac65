package pattern

// The conveyor's measures, in units.
const (
	beltTop     = 408
	beltSpeed   = 60 // a second
	partSpacing = 104
	rollerSize  = 17
	rollerGap   = 64
	kindsOfPart = 7
)

func (d *demo) conveyor() {
	travel := d.millis * beltSpeed * unit / 1000
	passed, offset := travel/(partSpacing*unit), travel%(partSpacing*unit)
	for i := -d.reach/partSpacing - 2; i <= d.reach/partSpacing+1; i++ {
		d.part(((i-passed)%kindsOfPart+kindsOfPart)%kindsOfPart, point{i*partSpacing*unit + offset, (beltTop - 3) * unit})
	}

	middle := int64(beltTop + 12 + rollerSize)
	d.place(point{}, 0)
	d.band(d.level(beltTop), d.size.y)
	d.fill(glow{0x1c2638ff, 0x0a0e18ff, point{0, middle}, 0, 70})
	for _, top := range [...]int64{beltTop + 1, middle + rollerSize + 4} {
		d.band(d.level(top), d.level(top+7))
	}
	d.fill(flat(0x9aa6b6ff))

	rolled := angle(travel * int64(turn) / unit * 100 / (628 * rollerSize))
	for i := -d.reach/rollerGap - 1; i <= d.reach/rollerGap+1; i++ {
		d.place(pt(i*rollerGap, middle), rolled+angle(i)*turn/7)
		d.disc(point{}, rollerSize)
		for spoke := range angle(3) {
			d.hole(polar(9*unit, spoke*turn/3), 4)
		}
		d.fill(metal(0xe8eef6ff, 0x8896aaff, rollerSize))
	}
}

// part draws one of the things on the belt, standing on the given point.
func (d *demo) part(kind int64, at point) {
	switch kind {
	case 0: // a parcel with a bar code
		d.shaded(at, 0, glow{0xf0c890ff, 0xc8965cff, point{-30, -60}, 100, 100}, func() { d.box(-38, -58, 38, 0, 3) })
		x := int64(-27)
		for _, width := range [...]int64{4, 8, 4, 4, 9} {
			d.box(x, -30, x+width, -9, 0)
			x += width + 6
		}
		d.box(-7, -58, 7, -40, 0)
		d.fill(flat(0x402810ff))
	case 1: // a bottle
		d.shaded(at, 0, glow{0xa8f0d0ff, 0x48a888ff, point{-7, 0}, 28, 0}, func() {
			d.arc(pt(14, -6), 6*unit, 0, turn/4)
			d.arc(pt(-14, -6), 6*unit, turn/4, turn/2)
			d.arc(pt(0, -48), 20*unit, turn/2, degrees(250))
			d.to(pt(-6, -80))
			d.to(pt(6, -80))
			d.arc(pt(0, -48), 20*unit, degrees(290), turn)
			d.close()
			d.box(-9, -88, 9, -79, 2)
		})
		d.box(-13, -42, 13, -14, 4)
		d.hole(pt(0, -28), 6)
		d.fill(flat(0x183848ff))
	case 2: // a nut
		d.shaded(at.plus(pt(0, -30)), 0, metal(0xf4f8fcff, 0x94a2b6ff, 34), func() {
			d.polygon(35, 0, 17, 30, -17, 30, -35, 0, -17, -30, 17, -30)
			d.hole(point{}, 16)
		})
	case 3: // a rubber duck
		d.shaded(at, 0, glow{0xfff080ff, 0xf0b428ff, point{0, -54}, 70, 70}, func() {
			d.arc(pt(12, -20), 20*unit, -turn/4, turn/4)
			d.arc(pt(-8, -30), 30*unit, turn/4, degrees(205))
			d.arc(pt(-16, -58), 24*unit, degrees(135), degrees(60))
			d.close()
			d.disc(pt(14, -53), 18)
		})
		d.polygon(29, -58, 45, -54, 42, -47, 28, -44)
		d.fill(flat(0xff9040ff))
		d.disc(pt(18, -58), 4)
		d.bend(pt(-2, -29), 15, 4, degrees(25), degrees(155))
		d.fill(flat(0x503008ff))
	case 4: // a mug
		d.shaded(at, 0, glow{paper, 0xa8b0c4ff, point{-14, 0}, 56, 0}, func() {
			d.box(-32, -58, 18, 0, 7)
			d.bend(pt(18, -30), 16, 8, -turn/4, turn/4)
		})
		for i := range angle(10) {
			d.to(pt(-7, -28).plus(polar(int64(18-i%2*10)*unit, i*turn/10-turn/4)))
		}
		d.close()
		d.fill(flat(0xb82030ff))
	case 5: // a ball
		d.shaded(at.plus(pt(0, -31)), 0, metal(0xffd0e0ff, 0xe06090ff, 31), func() { d.disc(point{}, 31) })
		d.bend(pt(-40, 0), 28, 4, degrees(-40), degrees(40))
		d.bend(pt(40, 0), 28, 4, degrees(140), degrees(220))
		d.fill(flat(0x481030ff))
	default: // a traffic cone
		d.shaded(at, 0, glow{0xffb070ff, 0xf07830ff, point{-8, 0}, 36, 0}, func() {
			d.polygon(-5, -78, 5, -78, 24, -8, 34, -8, 34, 0, -34, 0, -34, -8, -24, -8)
		})
		d.polygon(-12, -52, 12, -52, 16, -37, -16, -37)
		d.fill(flat(0xffffffff))
	}
}
