package stages

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io"
	"strconv"

	"github.com/edgerow/edgerow/kernels"
)

const (
	maxTemplateSide = 65
	// maxTemplateBytes leaves room for the colour profile and previews that editors put in a picture.
	maxTemplateBytes = 4 << 20
)

// loadTemplate reads the argument of match: a PGM, PNG or JPEG picture, or a matrix.
func loadTemplate(file string) (rows [][]float64, err error) {
	if isInline(file) {
		return loadMatrix(file, maxTemplateSide)
	}
	data, err := readFile(file, maxTemplateBytes)
	if err != nil {
		return nil, err
	}
	starts := func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }
	var exif []byte
	switch {
	case starts("P2") || starts("P5"):
		rows, err = decodePGM(data)
	case starts("\x89PNG"):
		rows, err = decodePicture(data, png.DecodeConfig, png.Decode)
		exif = pngEXIF(data)
	case starts("\xff\xd8"):
		rows, err = decodePicture(data, jpeg.DecodeConfig, jpeg.Decode)
		exif = jpegEXIF(data)
	default:
		if rows, err = loadMatrix(file, maxTemplateSide); err != nil {
			return nil, fmt.Errorf("a template is a PGM, PNG or JPEG picture, or a matrix; as a matrix, %w", err)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return upright(rows, exifOrientation(exif)), nil
}

func checkTemplateSize(width, height int) error {
	if min(width, height) < 1 || max(width, height) > maxTemplateSide {
		return fmt.Errorf("the template is %dx%d, and each side must be in 1..%d; crop it, or shrink it and put down before match", width, height, maxTemplateSide)
	}
	return nil
}

func damaged(err error) error { return fmt.Errorf("the picture is damaged (%w); save it again", err) }

// decodePicture checks the size first, so that a small file cannot ask for much memory.
func decodePicture(data []byte, header func(io.Reader) (image.Config, error), decode func(io.Reader) (image.Image, error)) ([][]float64, error) {
	size, err := header(bytes.NewReader(data))
	if err != nil {
		return nil, damaged(err)
	}
	if err := checkTemplateSize(size.Width, size.Height); err != nil {
		return nil, err
	}
	img, err := decode(bytes.NewReader(data))
	if err != nil {
		return nil, damaged(err)
	}
	rows := make([][]float64, size.Height)
	for y := range rows {
		for x := range size.Width {
			rows[y] = append(rows[y], float64(lumaOf(img.At(x, y))))
		}
	}
	return rows, nil
}

// lumaOf treats a pixel as the pipeline's source does: Y as stored, alpha ignored, 16 bits rounded.
func lumaOf(c color.Color) uint8 {
	var rgb [3]uint8
	switch c := c.(type) {
	case color.YCbCr:
		return c.Y
	case color.NRGBA:
		rgb = [3]uint8{c.R, c.G, c.B}
	default:
		wide := color.NRGBA64Model.Convert(c).(color.NRGBA64)
		for i, v := range []uint16{wide.R, wide.G, wide.B} {
			rgb[i] = uint8((uint32(v) + 128) / 257)
		}
	}
	var luma [1]uint8
	kernels.Luma(luma[:], rgb[:], false)
	return luma[0]
}

// pgmText is what is left of a PGM file. Neither the standard library nor x/image reads one.
type pgmText []byte

const pgmSpace = " \t\r\n\v\f"

// number skips spaces and comments, and leaves the byte that ends the number.
func (t *pgmText) number() (int, error) {
	rest := bytes.TrimLeft(*t, pgmSpace)
	for len(rest) > 0 && rest[0] == '#' {
		rest = bytes.TrimLeft(pastComment(rest), pgmSpace)
	}
	if len(rest) == 0 {
		return 0, io.ErrUnexpectedEOF
	}
	*t = bytes.TrimLeft(rest, "0123456789")
	n, err := strconv.Atoi(string(rest[:len(rest)-len(*t)]))
	if err != nil || len(*t) > 0 && bytes.IndexByte([]byte(pgmSpace+"#"), (*t)[0]) < 0 {
		return 0, fmt.Errorf("%.10q stands where a whole number should", rest)
	}
	return n, nil
}

// pastComment skips to the end of the line.
func pastComment(text []byte) []byte {
	if end := bytes.IndexAny(text, "\r\n"); end >= 0 {
		return text[end:]
	}
	return nil
}

// sample reads a big-endian number of size bytes.
func (t *pgmText) sample(size int) (n int, err error) {
	if len(*t) < size {
		return 0, io.ErrUnexpectedEOF
	}
	for _, part := range (*t)[:size] {
		n = n<<8 | int(part)
	}
	*t = (*t)[size:]
	return n, nil
}

func decodePGM(data []byte) ([][]float64, error) {
	text := pgmText(data[2:])
	var width, height, white int
	for _, field := range []*int{&width, &height, &white} {
		var err error
		if *field, err = text.number(); err != nil {
			return nil, damaged(err)
		}
	}
	if err := checkTemplateSize(width, height); err != nil {
		return nil, err
	}
	if white < 1 || white > 65535 {
		return nil, damaged(errors.New("its white is not in 1..65535"))
	}
	next := text.number
	if data[1] == '5' {
		size := 1 + min(white>>8, 1)
		text.endHeader(width * height * size)
		next = func() (int, error) { return text.sample(size) }
	}
	rows := make([][]float64, height)
	for i := range width * height {
		n, err := next()
		if err == nil && n > white {
			err = fmt.Errorf("a sample of %d is above its white of %d", n, white)
		}
		if err != nil {
			return nil, damaged(err)
		}
		rows[i/width] = append(rows[i/width], float64((255*n+white/2)/white))
	}
	return rows, nil
}

// endHeader skips the one space before size bytes of samples, or the two of a line that ends in CRLF.
func (t *pgmText) endHeader(size int) {
	if bytes.HasPrefix(*t, []byte("#")) {
		*t = pastComment(*t)
	}
	if bytes.HasPrefix(*t, []byte("\r\n")) && len(*t) == size+2 {
		*t = (*t)[1:]
	}
	*t = (*t)[min(1, len(*t)):]
}
