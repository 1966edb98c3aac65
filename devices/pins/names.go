package pins

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/gpio/gpioreg"
)

// headerPositions gives the place of GPIO0, GPIO1 and so on in a Pi's 40-pin header.
var headerPositions = [...]int{
	27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33,
	8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13,
}

// Info describes a pin that can be used.
type Info struct {
	// Name is what [Claim] takes.
	Name string `json:"name"`
	// Header is the pin's place in a Pi's 40-pin header, or 0 on other boards.
	Header int `json:"header,omitempty"`
	// UsedBy names the program or kernel driver that held the pin when pins were first looked for.
	UsedBy string `json:"used_by,omitempty"`
}

// String gives a line for a listing, such as "GPIO17 (header pin 11)".
func (i Info) String() string {
	text := i.Name
	if i.Header != 0 {
		text += fmt.Sprintf(" (header pin %d)", i.Header)
	}
	if i.UsedBy != "" {
		text += ", used by " + i.UsedBy
	}
	return text
}

// List returns the pins of this machine, without changing any: on a Pi, those of the header. If
// there are none, the error says why.
func List() ([]Info, error) {
	loadErr := loadDrivers()
	if header := listHeader(); header != nil {
		return header, nil
	}
	var list []Info
	for _, pin := range gpioreg.All() {
		list = append(list, Info{Name: pin.Name(), UsedBy: consumer(pin)})
	}
	switch {
	case list != nil:
		return list, nil
	case loadErr != nil:
		return nil, loadErr
	}
	return nil, errNoGPIO
}

// listHeader returns nil unless every pin of a Pi's header is there.
func listHeader() []Info {
	var list []Info
	for number, position := range headerPositions {
		pin := registered(gpioName(number))
		if pin == nil {
			return nil
		}
		list = append(list, Info{Name: gpioName(number), Header: position, UsedBy: consumer(pin)})
	}
	return list
}

func consumer(pin gpio.PinIO) string {
	if line, ok := pin.(interface{ Consumer() string }); ok {
		return line.Consumer()
	}
	return ""
}

// find turns to the hardware only for a pin that is not registered yet.
func find(name string) (gpio.PinIO, error) {
	if pin := registered(name); pin != nil {
		return pin, nil
	}
	list, err := List()
	if err != nil {
		return nil, err
	}
	if pin := registered(name); pin != nil {
		return pin, nil
	}
	names := make([]string, len(list))
	for i, info := range list {
		names[i] = info.Name
	}
	return nil, fmt.Errorf("no GPIO pin is called %q; use one of %s", name, strings.Join(names, ", "))
}

// registered returns the real pin behind a name, or nil.
func registered(name string) gpio.PinIO {
	// The usual spelling goes first: to periph's sysfs driver a bare number is not a GPIO number.
	for _, spelling := range []string{usualSpelling(name), name} {
		pin := gpioreg.ByName(spelling)
		if alias, ok := pin.(gpio.RealPin); ok {
			return alias.Real()
		}
		if pin != nil {
			return pin
		}
	}
	return nil
}

// usualSpelling turns gpio17, 17, BCM17, P1_11 and BOARD11 into GPIO17.
func usualSpelling(name string) string {
	name = strings.ToUpper(strings.TrimSpace(name))
	prefix := strings.TrimRight(name, "0123456789")
	number, err := strconv.Atoi(name[len(prefix):])
	if err != nil {
		return name
	}
	switch prefix {
	case "", "GPIO", "BCM":
		return gpioName(number)
	case "P1_", "BOARD":
		if number = slices.Index(headerPositions[:], number); number >= 0 {
			return gpioName(number)
		}
	}
	return name
}

func gpioName(number int) string { return "GPIO" + strconv.Itoa(number) }
