// Dist builds edgerow's static binaries and Debian packages, with checksums and the licences of what
// they link. Run it from the top of the checkout, as "make dist" does.
//
// The builds with H.264 go into h264/, and need g++ for their architecture: on an amd64 Debian, the
// packages g++ and g++-aarch64-linux-gnu.
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const checksumFile = "SHA256SUMS"

func main() {
	log.SetFlags(0)
	log.SetPrefix("dist: ")
	var r release
	out := flag.String("out", "dist", "the `folder` to fill")
	only := flag.String("only", "", "build only these `targets`, of "+strings.Join(targetNames(), ","))
	flag.StringVar(&r.version, "version", "", "the version, such as 1.2.0 (default from git)")
	flag.StringVar(&r.maintainer, "maintainer", "The edgerow project", "the packages' Maintainer field")
	flag.Parse()
	if err := r.make(*out, *only); err != nil {
		log.Fatal(err)
	}
}

// release is one run of the tool.
type release struct {
	version, maintainer string
	// epoch is the time that packaged files carry, so that a commit always gives the same bytes.
	epoch string
	// work is the folder where all is built, and files are the results' paths within it.
	work  string
	files []string
}

// make builds beside out, so that a failure leaves the release before it whole.
func (r *release) make(out, only string) error {
	if _, err := os.Stat(nfpmConfig); err != nil {
		return errors.New("run it from the top of the checkout: go run ./cmd/dist")
	}
	chosen, err := chooseTargets(only)
	if err != nil {
		return err
	}
	if err := r.identify(); err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	if r.work, err = os.MkdirTemp(out, ".work-"); err != nil {
		return err
	}
	defer os.RemoveAll(r.work)
	if err := r.writeCompletion(); err != nil {
		return err
	}
	for _, t := range chosen {
		log.Printf("building %s %s", t.name(), r.version)
		if err := r.build(t); err != nil {
			return fmt.Errorf("%s: %w", t.name(), err)
		}
	}
	if err := r.writeChecksums(); err != nil {
		return err
	}
	return r.publish(out)
}

func (r *release) writeChecksums() error {
	slices.Sort(r.files)
	r.files = slices.Compact(r.files)
	var list []byte
	for _, name := range r.files {
		content, err := os.ReadFile(filepath.Join(r.work, name))
		if err != nil {
			return err
		}
		list = fmt.Appendf(list, "%x  %s\n", sha256.Sum256(content), name)
	}
	r.files = append(r.files, checksumFile)
	return os.WriteFile(filepath.Join(r.work, checksumFile), list, 0o666)
}

// publish replaces the files that out's old checksums list, so that a glob finds one package for an
// architecture. Anything else in out stays.
func (r *release) publish(out string) error {
	old, _ := os.ReadFile(filepath.Join(out, checksumFile)) // there may be none
	for line := range strings.Lines(string(old)) {
		if _, name, _ := strings.Cut(strings.TrimSpace(line), "  "); filepath.IsLocal(name) {
			os.Remove(filepath.Join(out, name))
		}
	}
	for _, name := range r.files {
		path := filepath.Join(out, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.Rename(filepath.Join(r.work, name), path); err != nil {
			return err
		}
		fmt.Println(path)
	}
	return nil
}
