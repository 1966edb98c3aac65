// Package console writes messages, and a line of progress where they go to a terminal.
package console

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/term"
)

// Console is where messages go. It is safe for any goroutine.
type Console struct {
	out      io.Writer
	terminal bool

	mu    sync.Mutex
	shown bool // a line of progress awaits erasing
}

// New returns a console that writes to out.
func New(out io.Writer) *Console {
	f, ok := out.(*os.File)
	return &Console{out: out, terminal: ok && term.IsTerminal(int(f.Fd()))}
}

// IsTerminal reports whether a person is reading, and not a log.
func (c *Console) IsTerminal() bool { return c.terminal }

// Printf writes a message under the program's name.
func (c *Console) Printf(format string, args ...any) {
	c.replaceLine("edgerow: "+printable(fmt.Sprintf(format, args...))+"\n", false)
}

// Warn writes of a fault that ends nothing.
func (c *Console) Warn(message string) { c.Printf("warning: %s", message) }

func (c *Console) replaceLine(text string, temporary bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.shown {
		text = "\r\x1b[K" + text
	}
	c.shown = temporary
	_, _ = io.WriteString(c.out, text) // there is nowhere left to report it
}

// printable keeps a file's name or a server's answer from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
