package display

// surveyStep is the distance between the samples that find the background. It is prime, so that it
// does not fall in step with a grid in the picture.
const surveyStep = 31

// shrinker reduces a band of rows of one plane to the samples that stand out most from the
// background. An average, as x/image/draw takes, would fade a line of one pixel to an eighth on the
// way from 1920 to 240.
type shrinker struct {
	darkest, brightest []uint8 // of each column in the band

	// background is the median of the frame before: 0 for edges, 128 for a signed result, and the
	// paper for a printed page. A view's format does not tell which it is.
	background int
	histogram  [256]int64
	surveyed   int64
}

func newShrinker(width int) *shrinker {
	return &shrinker{darkest: make([]uint8, width), brightest: make([]uint8, width)}
}

// survey samples each row to learn the background. The first frame goes by its top row.
func (s *shrinker) survey(row []uint8, y int) {
	if s.surveyed == 0 {
		s.count(row, 0, 1)
	}
	if y == 0 {
		s.background = s.median()
		s.histogram, s.surveyed = [256]int64{}, 0
	}
	s.count(row, y%min(surveyStep, len(row)), surveyStep)
}

func (s *shrinker) count(row []uint8, first, step int) {
	for x := first; x < len(row); x += step {
		s.histogram[row[x]]++
		s.surveyed++
	}
}

func (s *shrinker) median() int {
	level, below := 0, s.histogram[0]
	for 2*below < s.surveyed {
		level++
		below += s.histogram[level]
	}
	return level
}

func (s *shrinker) startBand(row []uint8) {
	copy(s.darkest, row)
	copy(s.brightest, row)
}

func (s *shrinker) addToBand(row []uint8) {
	for x, v := range row[:len(s.brightest)] {
		s.brightest[x] = uint8(max(int(s.brightest[x]), int(v))) // as bytes, this would branch
	}
	if s.background == 0 {
		return // nothing is darker
	}
	for x, v := range row[:len(s.darkest)] {
		s.darkest[x] = uint8(min(int(s.darkest[x]), int(v)))
	}
}

func (s *shrinker) strongest(columns span) uint8 {
	darkest, brightest := s.background, s.background
	for x := columns.start; x < columns.end; x++ {
		darkest, brightest = min(darkest, int(s.darkest[x])), max(brightest, int(s.brightest[x]))
	}
	if s.background-darkest > brightest-s.background {
		return uint8(darkest)
	}
	return uint8(brightest)
}
