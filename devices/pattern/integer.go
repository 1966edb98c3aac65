package pattern

// The math package may round differently from one CPU to the next, so the patterns have their own
// functions.

// angle counts clockwise from +x, as y runs down.
type angle int64

const (
	turn angle = 1 << 16
	// one is 1 in the results of these functions.
	one = 1 << 30
)

func degrees(d int64) angle { return angle(d) * turn / 360 }

// sin is within 4 millionths of the true value.
func (a angle) sin() int64 {
	a = (a+turn/4)&(turn-1) - turn/4
	if a > turn/4 {
		a = turn/2 - a
	}
	const twoPi = 6746518852
	x := int64(a) * twoPi / int64(turn)
	sum := int64(one)
	for n := int64(8); n > 0; n -= 2 { // Taylor's series, from its last term
		sum = one - (x*x>>30*sum>>30)/(n*(n+1))
	}
	return x * sum / one
}

func (a angle) cos() int64 { return (a + turn/4).sin() }

// halve returns 2 to the power of -x, where x has 16 fraction bits and is not negative.
func halve(x int64) int64 {
	const ln2 = 744261118
	rest := x & 0xffff * ln2 >> 16
	sum := int64(one)
	for n := int64(9); n > 0; n-- {
		sum = one - rest*sum>>30/n
	}
	return sum >> (x >> 16)
}

// root returns the square root of n, rounded down.
func root(n int64) (r int64) {
	for bit := int64(1) << 30; bit > 0; bit >>= 1 {
		if (r+bit)*(r+bit) <= n {
			r += bit
		}
	}
	return r
}
