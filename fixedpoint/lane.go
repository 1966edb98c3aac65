package fixedpoint

import "unsafe"

// Lane is the integer type in which a row's samples are stored.
type Lane uint8

// The lanes, narrowest first.
const (
	Uint8 Lane = iota
	Int16
	Int32
)

// Size returns the bytes that one sample takes.
func (l Lane) Size() int { return 1 << l }

// String returns the name of the Go type.
func (l Lane) String() string {
	switch l {
	case Uint8:
		return "uint8"
	case Int16:
		return "int16"
	}
	return "int32"
}

// Sample is the set of Go types that the lanes name.
type Sample interface{ uint8 | int16 | int32 }

// As views a row's bytes as samples in the machine's byte order, without copying.
func As[T Sample](row []byte) []T {
	var sample T
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(row))), uintptr(len(row))/unsafe.Sizeof(sample))
}

// Bytes is the inverse of [As].
func Bytes[T Sample](row []T) []byte {
	var sample T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(row))), uintptr(len(row))*unsafe.Sizeof(sample))
}
