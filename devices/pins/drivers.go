package pins

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"periph.io/x/conn/v3/driver/driverreg"
	"periph.io/x/conn/v3/gpio/gpioreg"
	"periph.io/x/host/v3/gpioioctl"
)

// usualGroup owns the pins on Raspberry Pi OS.
const usualGroup = "gpio"

var errNoGPIO = errors.New("this machine has no GPIO pins: no /dev/gpiochip* offers any (a container needs the device passed in)")

// loadDrivers registers the board's pins. Of periph's host drivers, only the one for the kernel's
// GPIO devices is linked. host.Init would add those that write to the chip's registers through
// /dev/gpiomem or /dev/mem, where the kernel can neither refuse a pin that is in use nor take one
// back from a process that was killed.
var loadDrivers = sync.OnceValue(func() error {
	chips, _ := filepath.Glob("/dev/gpiochip*") // only a malformed pattern fails
	if err := checkAccess(chips, os.Open); err != nil {
		return err
	}
	err := keepingStdin(func() error {
		_, err := driverreg.Init()
		return err
	})
	if err != nil {
		return fmt.Errorf("looking for GPIO pins: %w", err)
	}
	for _, chip := range gpioioctl.Chips {
		nameHeaderLines(chip)
	}
	return nil
})

// checkAccess says why no chip can be opened, which periph would only log.
func checkAccess(chips []string, open func(string) (*os.File, error)) error {
	failure := errNoGPIO
	for i, path := range chips {
		chip, err := open(path)
		switch {
		case err == nil:
			return chip.Close()
		case i > 0:
		case errors.Is(err, fs.ErrPermission):
			failure = fmt.Errorf("%w; %s", err, joinAdvice(groupOf(path)))
		default:
			failure = err
		}
	}
	return failure
}

func joinAdvice(group string) string {
	if group == "root" {
		return "only root may use it, so give it to the group " + usualGroup + " with a udev rule, and join that group"
	}
	return fmt.Sprintf("join the group %s with `sudo usermod -aG %[1]s $USER`, then log in again", group)
}

// nameHeaderLines makes GPIO2 and the like known under older kernels, which call them SDA1 and so on.
func nameHeaderLines(chip *gpioioctl.GPIOChip) {
	switch chip.Label() {
	case "pinctrl-bcm2835", "pinctrl-bcm2711", "pinctrl-rp1":
		for _, line := range chip.Lines()[:min(len(chip.Lines()), len(headerPositions))] {
			_ = gpioreg.RegisterAlias(gpioName(line.Number()), line.Name()) // fails where the name exists
		}
	}
}
