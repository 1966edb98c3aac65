package pins

import (
	"errors"
	"io/fs"
	"os"
	"strings"
	"syscall"
	"testing"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/gpio/gpioreg"
)

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v, want an error with %q", err, part)
		}
	}
}

func TestAPinIsRefusedTwiceUnderAnyName(t *testing.T) {
	newPin(t, "GPIO17")
	must(t, gpioreg.RegisterAlias("door", "GPIO17"))
	defer func() { must(t, gpioreg.Unregister("door")) }()
	for _, name := range []string{"GPIO17", "gpio17", "17", " 17 ", "BCM17", "P1_11", "board11", "door"} {
		first, err := Claim(name, "the alarm")
		must(t, err)
		_, err = Open(Options{LED: "GPIO17"})
		wantError(t, err, "GPIO17 cannot be both the alarm and the LED")
		first.Release()
	}
}

func TestAFailedOpenReleasesItsPins(t *testing.T) {
	alarm, o := newPin(t, "GPIO23"), alarmOptions(t, 0)
	newPin(t, "GPIO17")
	o.Trigger.Pin, o.LED, o.Alarm.Active = "GPIO17", "GPIO99", Low
	_, err := Open(o)
	wantError(t, err, "the LED", `"GPIO99"`, "use one of GPIO17, GPIO23")
	alarm.want(gpio.High, "after a failed Open")
	o.LED = ""
	open(t, o)
}

func TestNoPinsAskedForTouchesNothing(t *testing.T) {
	defer func(load func() error) { loadDrivers = load }(loadDrivers)
	loadDrivers = func() error {
		t.Error("the drivers were loaded")
		return nil
	}
	src := &camera{}
	if open(t, Options{}).Watch(src) != src {
		t.Error("the source was wrapped")
	}
	open(t, Options{LED: newPin(t, "GPIO24").N})
}

func TestNoGPIOSaysSo(t *testing.T) {
	_, err := Open(Options{LED: "GPIO24"})
	wantError(t, err, "the LED", "no GPIO pins")
	_, err = List()
	wantError(t, err, "no GPIO pins")
}

func TestAPiListsItsHeaderOnly(t *testing.T) {
	for n := range 54 {
		newPin(t, gpioName(n))
	}
	list, err := List()
	must(t, err)
	if len(list) != 28 || list[17].String() != "GPIO17 (header pin 11)" {
		t.Errorf("got %v", list)
	}
	_, err = Claim("P1_6", "the LED") // ground
	wantError(t, err, "GPIO26, GPIO27")
}

func TestMissingPermissionNamesTheGroup(t *testing.T) {
	denied := func(path string) (*os.File, error) {
		return nil, &fs.PathError{Op: "open", Path: path, Err: syscall.EACCES}
	}
	wantError(t, checkAccess([]string{"/nowhere/gpiochip0", "/nowhere/gpiochip1"}, denied), "gpiochip0", "usermod -aG gpio $USER")
	wantError(t, checkAccess(nil, denied), "no GPIO pins")
	must(t, checkAccess([]string{"/nowhere/gpiochip0", os.DevNull}, os.Open))
	if advice := joinAdvice("root"); strings.Contains(advice, "usermod") {
		t.Errorf("users are told to join root: %s", advice)
	}
}

func TestABusyPinSaysHowToFindItsUser(t *testing.T) {
	newPin(t, "GPIO8").fail(errors.New("line_request ioctl: " + syscall.EBUSY.Error()))
	for range 2 { // the first try leaves no claim behind
		_, err := Open(Options{LED: "GPIO8"})
		wantError(t, err, "GPIO8 for the LED", "gpioinfo")
	}
}

func TestWrongOptions(t *testing.T) {
	for want, o := range map[string]Options{
		"needs a condition":  {Alarm: AlarmOptions{Pin: "GPIO23"}},
		"needs an alarm pin": {Alarm: AlarmOptions{When: condition(t, "mean>1")}},
		"hold time is -1ms":  {Alarm: AlarmOptions{Hold: -ms}},
		"use high or low":    {Alarm: AlarmOptions{Active: "on"}},
		"debounce time is":   {Trigger: TriggerOptions{Debounce: -ms}},
		"rising or falling":  {Trigger: TriggerOptions{Edge: "both"}},
		"up or down or none": {Trigger: TriggerOptions{Pull: "high"}},
	} {
		_, err := Open(o)
		wantError(t, err, want)
	}
}
