package pattern

// toothRadius is the radius that each tooth adds to a gear. All gears share it, and so they mesh.
const toothRadius = 4

type gear struct {
	teeth, spokes int64
	light, dark   rgba
	toward        int64 // degrees from the gear before it in its train
}

// gears draws a train across the stage, and one beside it that only wide frames show.
func (d *demo) gears() {
	d.train(pt(-488, 198), d.spin(13000), []gear{
		{27, 8, 0xe8eef6ff, 0x94a2b6ff, 0},
		{11, 0, 0xffb8a0ff, 0xe07858ff, -8},
		{21, 6, 0xffe48cff, 0xd09a30ff, 21},
		{10, 0, 0xf0f4faff, 0x9cacc0ff, -24},
		{15, 5, 0xffb488ff, 0xe07848ff, 36},
		{8, 0, 0x9cf0f0ff, 0x48b4c8ff, -48},
	})
	d.train(pt(408, 104), d.spin(7000), []gear{
		{16, 5, 0xffe48cff, 0xd09a30ff, 0},
		{9, 0, 0x9cf0f0ff, 0x48b4c8ff, 104},
		{20, 6, 0xf0f4faff, 0x9cacc0ff, 14},
	})
}

func (d *demo) train(centre point, a angle, gears []gear) {
	const backlash = 5 // units, so that each gear keeps its own outline
	for i, g := range gears {
		if i > 0 {
			driver, toward := gears[i-1].teeth, degrees(g.toward)
			centre = centre.plus(polar(((driver+g.teeth)*toothRadius+backlash)*unit, toward))
			// Where the driver points a tooth at this gear, this gear points a gap back.
			a = toward + turn/2 + (turn/2-(a-toward)*angle(driver))/angle(g.teeth)
		}
		if max(centre.x, -centre.x)/unit-g.teeth*toothRadius-12 < d.reach {
			d.gear(centre, a, g)
		}
	}
}

func (d *demo) gear(centre point, a angle, g gear) {
	radius := g.teeth * toothRadius
	d.shaded(centre, a, metal(g.light, g.dark, radius), func() {
		// A tooth's outline, as 32nds of the pitch and units from the pitch circle.
		profile := [...][2]int64{{-9, -7}, {-7, 1}, {-4, 7}, {4, 7}, {7, 1}, {9, -7}}
		for tooth := range g.teeth {
			for _, p := range profile {
				d.to(polar((radius+p[1])*unit, angle(32*tooth+p[0])*turn/angle(32*g.teeth)))
			}
		}
		d.close()
		d.windows(radius, g.spokes)
	})
	for corner := range angle(6) {
		d.to(polar((5+radius/9)*unit, corner*turn/6))
	}
	d.close()
	d.fill(flat(ink))
}

// windows cuts the gaps between spokes, or round holes in a gear that has none.
func (d *demo) windows(radius, spokes int64) {
	if spokes == 0 {
		for i := angle(0); i < 5 && radius > 35; i++ {
			d.hole(polar(radius*unit*53/100, i*turn/5), radius/7)
		}
		return
	}
	inner, outer := radius*38/100, radius-19
	halfSpoke := func(at int64) angle { return turn * 5 * 100 / 628 / angle(at) } // 5 units
	for i := range angle(spokes) {
		from, to := i*turn/angle(spokes), (i+1)*turn/angle(spokes)
		d.arc(point{}, outer*unit, to-halfSpoke(outer), from+halfSpoke(outer))
		d.arc(point{}, inner*unit, from+halfSpoke(inner), to-halfSpoke(inner))
		d.close()
	}
}
