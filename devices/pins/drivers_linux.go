package pins

import (
	"errors"
	"os/user"
	"strconv"

	"golang.org/x/sys/unix"
)

// keepingStdin puts standard input back after load. periph closes descriptor 0 when it drops a
// chip that it has met under two names, as it does where gpiochip4 is a link to gpiochip0. That
// would cut off frames from a pipe, and the next pin would get descriptor 0, which periph takes
// for none.
func keepingStdin(load func() error) error {
	saved, err := unix.FcntlInt(uintptr(unix.Stdin), unix.F_DUPFD_CLOEXEC, unix.Stderr+1)
	if err != nil {
		return load() // there is none to keep
	}
	defer unix.Close(saved)
	err = load()
	return errors.Join(err, unix.Dup3(saved, unix.Stdin, 0))
}

// groupOf names the group that owns a device.
func groupOf(path string) string {
	var stat unix.Stat_t
	if unix.Stat(path, &stat) != nil {
		return usualGroup
	}
	group, err := user.LookupGroupId(strconv.FormatUint(uint64(stat.Gid), 10))
	if err != nil {
		return usualGroup
	}
	return group.Name
}
