package job

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/edgerow/edgerow/cmd/internal/console"
)

const longestToken = 1024

// keptToken returns the token in a file, which it first makes if there is none.
func keptToken(path string) (string, error) {
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		token := rand.Text()
		if err := writePrivately(path, token+"\n"); err != nil {
			return "", fmt.Errorf("cannot keep a token in %s: %w", path, err)
		}
		return token, nil
	}
	if err != nil {
		return "", fmt.Errorf("cannot read the token: %w", err)
	}
	defer f.Close()
	text, err := io.ReadAll(io.LimitReader(f, 2*longestToken))
	if err != nil {
		return "", fmt.Errorf("cannot read the token: %w", err)
	}
	token := strings.TrimSpace(strings.TrimPrefix(string(text), "\ufeff"))
	if token == "" || len(token) > longestToken || strings.ContainsFunc(token, unicode.IsControl) {
		return "", fmt.Errorf("%s must hold a token on one line of at most %d bytes; delete it to have a new one made", path, longestToken)
	}
	return token, nil
}

// writePrivately makes a file for its owner alone. A power cut leaves it whole or absent.
func writePrivately(path, text string) error {
	temp, err := os.CreateTemp(filepath.Dir(path), ".edgerow-*.tmp")
	if err != nil {
		return err
	}
	defer os.Remove(temp.Name())
	_, err = temp.WriteString(text)
	if err = cmp.Or(err, temp.Sync(), temp.Close()); err != nil {
		return err
	}
	return os.Rename(temp.Name(), path)
}

// announce prints the feed's addresses. A token that outlasts the process is shown only on a terminal,
// and so stays out of logs. One that was made up for this run is always shown.
func (s *Serve) announce(urls []string, sourceName string, lastingToken bool, con *console.Console) {
	text := "serving " + sourceName + " at"
	hide := lastingToken && !con.IsTerminal()
	for _, url := range urls {
		if hide {
			url, _, _ = strings.Cut(url, "?")
		}
		text += "\n  " + url
	}
	switch {
	case hide && s.Feed.Token == "":
		text += "\nwith the token in " + s.TokenFile
	case hide:
		text += "\nwith your token"
	}
	con.Printf("%s", text)
}
