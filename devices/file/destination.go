package file

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// destination is an open file, pipe or device.
type destination struct {
	name     string // for messages
	to       io.Writer
	file     *os.File // the same, if it is a file that we must close
	seekable bool     // it can be cut short and patched
	discards bool     // it is the null device
	origin   int64    // where our bytes start in it
	staged            // zero where it is written in place
}

// staged is a temporary file that is to take the place of its target.
type staged struct {
	temp, target string
	replaces     bool // the target exists
}

// descriptor returns the number of the open file that a path stands for.
func descriptor(path string) (int, bool) {
	switch path {
	case standardStream, "/dev/stdout":
		return 1, true
	case "/dev/stderr":
		return 2, true
	}
	folder, name := filepath.Split(path)
	fd, err := strconv.Atoi(name)
	return fd, err == nil && (folder == "/dev/fd/" || folder == "/proc/self/fd/")
}

// isStream reports whether a path names something that is written in place: a pipe, a device, or a
// descriptor, which may lead to a regular file that the shell has opened.
func isStream(path string) bool {
	if _, ok := descriptor(path); ok {
		return true
	}
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir() || strings.HasSuffix(path, "/")
}

// openStream opens a path for which isStream holds. A FIFO waits for its reader.
func openStream(path string, stdout io.Writer) (*destination, error) {
	d := &destination{name: path}
	var err error
	switch fd, isOpen := descriptor(path); {
	case isOpen && fd == 1:
		if d.name = "standard output"; stdout == nil {
			stdout = os.Stdout
		}
		file, ok := stdout.(*os.File)
		if !ok {
			d.to = stdout
			return d, nil
		}
		err = control(file, func(fd int) (err error) {
			d.file, err = duplicate(fd, d.name)
			return err
		})
	case isOpen: // opening it again would lose its position
		d.file, err = duplicate(fd, d.name)
	default:
		d.file, err = os.OpenFile(path, os.O_WRONLY, 0)
	}
	if err != nil {
		return nil, systemError(d.name, err)
	}
	d.to = d.file
	if isTerminal(d.file) {
		d.abandon()
		return nil, usagef("%s is a terminal; name a file with -o, or pipe it to a player: ... -o - | ffplay -", d.name)
	}
	if info, err := d.file.Stat(); err == nil {
		null, err := os.Stat(os.DevNull)
		d.discards = err == nil && os.SameFile(info, null)
		if info.Mode().IsRegular() && !appends(d.file) {
			d.origin, err = d.file.Seek(0, io.SeekCurrent)
			d.seekable = err == nil
		}
	}
	return d, nil
}

// stage opens a temporary file beside the file that path leads to.
func stage(path string) (*destination, error) {
	target, err := followLinks(path)
	if err != nil {
		return nil, systemError(path, err)
	}
	old, err := os.Stat(target)
	if err == nil {
		// A rename would replace even a file that its owner has protected.
		var probe *os.File
		if probe, err = os.OpenFile(target, os.O_WRONLY|syscall.O_NONBLOCK, 0); err == nil {
			probe.Close()
		}
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, systemError(path, err)
	}
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	// os.CreateTemp would make a new output private, whatever the umask.
	folder, _ := filepath.Split(target)
	temp := fmt.Sprintf("%s.edgerow-%016x.tmp", folder, rand.Uint64())
	file, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return nil, fmt.Errorf("%w; its folder must exist and be writable", systemError(path, err))
	}
	if old != nil { // both fail harmlessly on FAT, and the first for anyone but root
		copyOwner(file, old)
		_ = file.Chmod(mode)
	}
	return &destination{name: path, to: file, file: file, seekable: true, staged: staged{temp, target, old != nil}}, nil
}

// followLinks returns the name at the end of a chain of symbolic links. Unlike with
// filepath.EvalSymlinks, that name need not exist.
func followLinks(path string) (string, error) {
	const mostLinks = 40
	for range mostLinks {
		link, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if !filepath.IsAbs(link) {
			folder, _ := filepath.Split(path)
			link = folder + link // not cleaned: ".." after a linked folder is the kernel's to resolve
		}
		path = link
	}
	return "", syscall.ELOOP
}

func (d *destination) close() error {
	file := d.file
	if d.file = nil; file == nil {
		return nil
	}
	if err := file.Close(); err != nil {
		return systemError(d.name, err)
	}
	return nil
}

// abandon closes the destination, and leaves its target as it was.
func (d *destination) abandon() {
	_ = d.close() // what was written is not wanted
	d.remove()
}

func (s staged) remove() {
	if s.temp != "" {
		os.Remove(s.temp)
	}
}

// publish puts a closed temporary file in its target's place.
func (s staged) publish() error {
	if s.temp == "" {
		return nil
	}
	if err := os.Rename(s.temp, s.target); err != nil {
		return systemError(s.target, err)
	}
	return nil
}
