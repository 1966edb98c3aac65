package display

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"syscall"

	"periph.io/x/conn/v3/gpio/gpioreg"
	"periph.io/x/conn/v3/spi"
	"periph.io/x/conn/v3/spi/spireg"
	_ "periph.io/x/host/v3/sysfs" // the driver for /dev/spidev*
)

// defaultPort is named, not taken as the first there is: a Pi 5 always has a /dev/spidev10.0, and
// that leads to its boot memory.
const defaultPort = "SPI0.0"

func findPort(name string) (*spireg.Ref, error) {
	name = cmp.Or(name, defaultPort)
	var known []string
	for _, ref := range spireg.All() {
		if ref.Name == name || slices.Contains(ref.Aliases, strings.ToUpper(name)) {
			return ref, nil
		}
		known = append(known, ref.Name)
	}
	there := "there is none"
	if known != nil {
		there = "there is only " + strings.Join(known, ", ")
	}
	return nil, fmt.Errorf("the display's SPI port %q is missing: %s; on a Pi, turn SPI on with `sudo raspi-config nonint do_spi 0` and reboot", name, there)
}

// busPins names the data and clock pins of a Pi's port. The kernel would hand them out, and that
// would cut the panel off.
func busPins(ref *spireg.Ref) []string {
	var names []string
	switch {
	case strings.HasPrefix(ref.Name, "/dev/spidev0."):
		names = []string{"GPIO10", "GPIO11"}
	case strings.HasPrefix(ref.Name, "/dev/spidev1."):
		names = []string{"GPIO20", "GPIO21"}
	}
	return slices.DeleteFunc(names, func(name string) bool { return gpioreg.ByName(name) == nil })
}

func openPort(ref *spireg.Ref, o ST7789Options) (spi.PortCloser, spi.Conn, error) {
	port, err := ref.Open()
	if err != nil {
		advice := ""
		if strings.Contains(err.Error(), syscall.EACCES.Error()) { // periph keeps only the text
			advice = "; join the group spi with `sudo usermod -aG spi $USER`, then log in again"
		}
		return nil, nil, fmt.Errorf("opening the display's port %s: %w%s", ref.Name, err, advice)
	}
	conn, err := port.Connect(cmp.Or(o.Speed, defaultSpeed), o.Mode, 8)
	if err != nil {
		return nil, nil, fmt.Errorf("setting up the display's port %s: %w", ref.Name, errors.Join(err, port.Close()))
	}
	return port, conn, nil
}
