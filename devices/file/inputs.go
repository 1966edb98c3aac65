package file

import (
	"io/fs"
	"os"
)

// inputs are the files that a run reads, keyed by size so that a large folder is quick to search.
type inputs map[int64][]fs.FileInfo

// findInputs takes a path as given to Open. Anything else, such as a camera's name, has no files.
func findInputs(path string) inputs {
	found := inputs{}
	paths, _, _ := expand(path)
	for _, p := range paths {
		info, err := os.Stat(p)
		if p == standardStream {
			info, err = os.Stdin.Stat()
		}
		if err == nil && info.Mode().IsRegular() {
			found[info.Size()] = append(found[info.Size()], info)
		}
	}
	return found
}

// guard refuses an output that is one of the inputs, under any name.
func (in inputs) guard(path string) error {
	info, err := os.Stat(path)
	if path == standardStream {
		info, err = os.Stdout.Stat()
	}
	if err != nil {
		return nil // what does not exist is no input
	}
	for _, other := range in[info.Size()] {
		if os.SameFile(info, other) {
			return usagef("%s is both the input and the output; give the output another name", path)
		}
	}
	return nil
}
