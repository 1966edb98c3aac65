package display

import (
	"fmt"
	"image"
	"image/color"

	"periph.io/x/conn/v3/gpio"
)

// command sends a command byte with DC low, then its arguments with DC high, where it leaves DC.
func (p *ST7789) command(code byte, arguments ...byte) error {
	if err := p.dc.Out(gpio.Low); err != nil {
		return err
	}
	if err := p.send(code); err != nil {
		return err
	}
	if err := p.dc.Out(gpio.High); err != nil {
		return err
	}
	return p.send(arguments...)
}

// selectWindow makes the pixels that follow fill a rectangle of the controller's memory.
func (p *ST7789) selectWindow(window image.Rectangle) error {
	if err := p.selectRange(setColumns, window.Min.X, window.Max.X-1); err != nil {
		return err
	}
	if err := p.selectRange(setRows, window.Min.Y, window.Max.Y-1); err != nil {
		return err
	}
	return p.command(writeMemory)
}

func (p *ST7789) selectRange(code byte, first, last int) error {
	return p.command(code, byte(first>>8), byte(first), byte(last>>8), byte(last))
}

func (p *ST7789) sendPixels(src image.Image, area image.Rectangle) error {
	rgba, direct := src.(*image.RGBA) // At would allocate for each pixel
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			var c color.RGBA
			if direct {
				c = rgba.RGBAAt(x, y)
			} else {
				r, g, b, _ := src.At(x, y).RGBA()
				c = color.RGBA{R: byte(r >> 8), G: byte(g >> 8), B: byte(b >> 8)}
			}
			if err := p.queue(c.R&0xF8|c.G>>5, c.G>>2<<5|c.B>>3); err != nil {
				return err
			}
		}
	}
	return p.flush()
}

func (p *ST7789) send(data ...byte) error {
	if err := p.queue(data...); err != nil {
		return err
	}
	return p.flush()
}

// queue sends a transfer whenever one is full.
func (p *ST7789) queue(data ...byte) error {
	for _, b := range data {
		if p.transfer = append(p.transfer, b); len(p.transfer) == cap(p.transfer) {
			if err := p.flush(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *ST7789) flush() error {
	data := p.transfer
	if len(data) == 0 {
		return nil
	}
	p.transfer = data[:0]
	if err := p.conn.Tx(data, nil); err != nil {
		return fmt.Errorf("sending to the display: %w", err)
	}
	return nil
}
