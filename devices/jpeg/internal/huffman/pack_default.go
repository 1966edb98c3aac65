package huffman

import "github.com/edgerow/edgerow/devices/jpeg/internal/dct"

func pack(p *packer, dst []byte, blocks []dct.Block) int { return packGo(p, dst, blocks) }
