package encode

import (
	"image"
	"image/png"

	"github.com/edgerow/edgerow/devices/feed/internal/hub"
)

// PNG encodes the view losslessly. It serves snapshots, so it keeps no memory between them.
type PNG struct{}

// Encode implements [hub.Encoder].
func (PNG) Encode(p *hub.Picture) (hub.Packet, error) {
	b := hub.NewPool().Get(0)
	encoder := png.Encoder{CompressionLevel: png.BestSpeed}
	if err := encoder.Encode(b, asImage(p)); err != nil {
		return hub.Packet{}, err
	}
	return whole(p, b), nil
}

func asImage(p *hub.Picture) image.Image {
	width, bounds := p.Format.Width, image.Rect(0, 0, p.Format.Width, p.Format.Height)
	if !p.Format.Color {
		return &image.Gray{Pix: p.View.Bytes, Stride: width, Rect: bounds}
	}
	img := image.NewNRGBA(bounds)
	for y := range p.Format.Height {
		planes, row := p.View.Bytes[3*y*width:], img.Pix[y*img.Stride:]
		for x := range width {
			*(*[4]byte)(row[4*x:]) = [4]byte{planes[x], planes[width+x], planes[2*width+x], 255}
		}
	}
	return img
}
