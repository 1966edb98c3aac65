package main

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"strings"
)

// identify settles the release's version and time.
func (r *release) identify() error {
	git := func(args ...string) string {
		out, _ := output([]string{"TZ=UTC"}, "git", args...) // there may be no git, no repository or no tag
		return strings.TrimSpace(out)
	}
	r.epoch = cmp.Or(os.Getenv("SOURCE_DATE_EPOCH"), git("log", "-1", "--format=%ct"))
	if r.version == "" {
		r.version = packageVersion(
			git("describe", "--tags", "--abbrev=0", "--match=v[0-9]*"),
			git("describe", "--tags", "--exact-match", "--match=v[0-9]*") != "",
			git("log", "-1", "--date=format-local:%Y%m%d%H%M%S", "--format=%cd.%h"),
			git("status", "--porcelain", "--untracked-files=no") != "",
		)
	}
	if r.version = strings.TrimPrefix(r.version, "v"); !regexp.MustCompile(`^[0-9][0-9A-Za-z.+~]*$`).MatchString(r.version) {
		return fmt.Errorf("%q is not a version that a package can have; give one such as -version 1.2.0 or -version 1.2.0~rc1", r.version)
	}
	return nil
}

// packageVersion makes a version that dpkg puts in the order of history, from the last tag, if any, and
// the commit's time and hash.
func packageVersion(tag string, atTag bool, commit string, dirty bool) string {
	version := strings.ReplaceAll(cmp.Or(strings.TrimPrefix(tag, "v"), "0.0.0"), "-", "~") // 1.0~rc1 comes before 1.0
	if !atTag && commit != "" {
		version += "+r" + commit // after +h264, as r comes after h
	}
	if dirty {
		version += "+dirty"
	}
	return version
}
