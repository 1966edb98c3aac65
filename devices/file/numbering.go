package file

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// numbering is a pattern of names such as out/%05d.png.
type numbering struct {
	before, after string
	digits        int
}

// parseNumbering looks for %d or %0Nd in a path's last element, with no letter after it. Any other
// % is part of the name, as in 50%.png, 100%done.png and my%20dog.png.
func parseNumbering(path string) (numbering, bool) {
	folder, name := filepath.Split(path)
	for i := range len(name) {
		if name[i] != '%' {
			continue
		}
		rest := name[i+1:]
		width := rest[:leadingDigits(rest)]
		after, ok := strings.CutPrefix(rest[len(width):], "d")
		next, _ := utf8.DecodeRuneInString(after)
		if ok && !unicode.IsLetter(next) && (width == "" || width[0] == '0' && len(width) <= 3) {
			digits, _ := strconv.Atoi(width)
			return numbering{before: folder + name[:i], after: after, digits: digits}, true
		}
	}
	return numbering{}, false
}

func (n numbering) name(frame int) string {
	return fmt.Sprintf("%s%0*d%s", n.before, n.digits, frame, n.after)
}
