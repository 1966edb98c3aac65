package display

import "image"

// fit returns the largest rectangle with the picture's shape in the middle of bounds.
func fit(picture image.Point, bounds image.Rectangle) image.Rectangle {
	size := bounds.Size()
	if int64(picture.X)*int64(size.Y) > int64(picture.Y)*int64(size.X) {
		size.Y = scaledLength(picture.Y, size.X, picture.X)
	} else {
		size.X = scaledLength(picture.X, size.Y, picture.Y)
	}
	corner := bounds.Min.Add(bounds.Size().Sub(size).Div(2))
	return image.Rectangle{Min: corner, Max: corner.Add(size)}
}

// scaledLength rounds length·num/den, but not to nothing.
func scaledLength(length, num, den int) int {
	return max(1, int((int64(length)*int64(num)+int64(den/2))/int64(den)))
}

// span is the run of source pixels, along one axis, behind one of the panel's.
type span struct{ start, end int }

// spanOf shares out from pixels among to. Shrinking leaves none out, and enlarging repeats them.
func spanOf(i, from, to int) span {
	start := int(int64(i) * int64(from) / int64(to))
	return span{start, max(start+1, int(int64(i+1)*int64(from)/int64(to)))}
}
