package still

import (
	"bufio"
	"encoding/binary"
	"hash/crc32"
	"io"

	"github.com/klauspost/compress/zlib"

	"github.com/edgerow/edgerow/devices/internal/picture"
	"github.com/edgerow/edgerow/stream"
)

const (
	filterNone = 0
	filterUp   = 2
	idatBytes  = 32 << 10
)

// PNGWriter is a [stream.Sink] that writes each 8-bit view as a PNG. It compresses rows as they
// come, where image/png needs the whole picture.
type PNGWriter struct {
	chunks   chunkWriter
	idat     *bufio.Writer
	deflate  *zlib.Writer
	format   stream.Format
	line     []byte // the filter's number, then the row
	previous []byte
}

// NewPNGWriter returns a writer to w.
func NewPNGWriter(w io.Writer) *PNGWriter {
	p := &PNGWriter{chunks: chunkWriter{w: w}}
	p.idat = bufio.NewWriterSize(&p.chunks, idatBytes)
	p.deflate = zlib.NewWriter(p.idat)
	return p
}

// BeginFrame implements [stream.Sink].
func (p *PNGWriter) BeginFrame(_ stream.Frame, f stream.Format) error {
	if err := picture.CheckView(f); err != nil {
		return err
	}
	p.format, p.previous = f, append(p.previous[:0], make([]byte, f.Width*f.Planes())...)
	p.idat.Reset(&p.chunks)
	p.deflate.Reset(p.idat)
	p.line = append(p.line[:0], PNGMagic...)
	if _, err := p.chunks.w.Write(p.line); err != nil {
		return err
	}
	p.line = binary.BigEndian.AppendUint32(p.line[:0], uint32(f.Width))
	p.line = binary.BigEndian.AppendUint32(p.line, uint32(f.Height))
	p.line = append(p.line, 8, byte(f.Planes()-1), 0, 0, 0) // colour type 0 is grey, and 2 is RGB
	return p.chunks.write("IHDR", p.line)
}

// WriteRow implements [stream.Sink].
func (p *PNGWriter) WriteRow(row stream.Row) error {
	p.line = append(p.line[:0], filterNone)
	if p.format.Color {
		p.line = picture.AppendRGB(p.line, row.Planes, p.format.Width)
	} else {
		p.line = append(p.line, row.Planes[0][:p.format.Width]...)
	}
	if !p.format.Binary { // differences would give an edge map three values in place of two
		p.line[0] = filterUp
		for i, v := range p.line[1:] {
			p.line[1+i], p.previous[i] = v-p.previous[i], v
		}
	}
	_, err := p.deflate.Write(p.line)
	return err
}

// EndFrame implements [stream.Sink].
func (p *PNGWriter) EndFrame() error {
	if err := p.deflate.Close(); err != nil {
		return err
	}
	if err := p.idat.Flush(); err != nil {
		return err
	}
	return p.chunks.write("IEND", nil)
}

type chunkWriter struct {
	w     io.Writer
	chunk []byte
}

// Write makes a chunk of image data.
func (c *chunkWriter) Write(data []byte) (int, error) { return len(data), c.write("IDAT", data) }

func (c *chunkWriter) write(kind string, data []byte) error {
	c.chunk = binary.BigEndian.AppendUint32(c.chunk[:0], uint32(len(data)))
	c.chunk = append(append(c.chunk, kind...), data...)
	c.chunk = binary.BigEndian.AppendUint32(c.chunk, crc32.ChecksumIEEE(c.chunk[4:]))
	_, err := c.w.Write(c.chunk)
	return err
}
