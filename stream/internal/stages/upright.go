package stages

import (
	"bytes"
	"encoding/binary"
	"slices"
)

// A template must stand as the same file would as a source. The sources' EXIF reader is in devices,
// which the library does not import.

// jpegEXIF returns the EXIF data among a JPEG's leading segments, or nil.
func jpegEXIF(file []byte) []byte {
	const app1, startOfScan = 0xe1, 0xda
	for rest := file[2:]; len(rest) >= 4 && rest[0] == 0xff && rest[1] != startOfScan; {
		if rest[1] == 0xff { // fill
			rest = rest[1:]
			continue
		}
		end := min(2+max(int(binary.BigEndian.Uint16(rest[2:])), 2), len(rest))
		if body := rest[4:end]; rest[1] == app1 && bytes.HasPrefix(body, []byte(exifPrefix)) {
			return body
		}
		rest = rest[end:]
	}
	return nil
}

// pngEXIF returns a PNG's eXIf chunk, or nil.
func pngEXIF(file []byte) []byte {
	const signature, framing = 8, 12
	for rest := file[min(signature, len(file)):]; len(rest) >= framing; {
		length := int(min(binary.BigEndian.Uint32(rest), uint32(len(rest)-framing)))
		if string(rest[4:8]) == "eXIf" {
			return rest[8 : 8+length]
		}
		rest = rest[framing+length:]
	}
	return nil
}

const exifPrefix = "Exif\x00\x00"

// exifOrientation returns the value of the orientation tag, or 0.
func exifOrientation(exif []byte) uint32 {
	const orientationTag, typeLong, entryBytes = 0x0112, 4, 12
	if exif = bytes.TrimPrefix(exif, []byte(exifPrefix)); len(exif) < 8 {
		return 0
	}
	order := binary.ByteOrder(binary.BigEndian)
	if exif[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := exif[min(order.Uint32(exif[4:]), uint32(len(exif)-2)):]
	entries := directory[2:min(2+entryBytes*int(order.Uint16(directory)), len(directory))]
	for ; len(entries) >= entryBytes; entries = entries[entryBytes:] {
		switch {
		case order.Uint16(entries) != orientationTag:
		case order.Uint16(entries[2:]) == typeLong:
			return order.Uint32(entries[8:])
		default:
			return uint32(order.Uint16(entries[8:]))
		}
	}
	return 0
}

// upright applies an EXIF orientation, and may reuse rows.
func upright(rows [][]float64, orientation uint32) [][]float64 {
	if slices.Contains([]uint32{2, 3, 7, 8}, orientation) {
		for _, row := range rows {
			slices.Reverse(row)
		}
	}
	if slices.Contains([]uint32{3, 4, 6, 7}, orientation) {
		slices.Reverse(rows)
	}
	if orientation < 5 || orientation > 8 {
		return rows
	}
	columns := make([][]float64, len(rows[0]))
	for _, row := range rows {
		for x, v := range row {
			columns[x] = append(columns[x], v)
		}
	}
	return columns
}
