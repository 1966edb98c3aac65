package dct

func transform(dst []Block, step int, src []uint64, stride, count int, q *Quantizer) {
	transformGo(dst, step, src, stride, count, q)
}
