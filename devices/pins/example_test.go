package pins_test

import (
	"fmt"
	"log"

	"periph.io/x/conn/v3/gpio/gpioreg"
	"periph.io/x/conn/v3/gpio/gpiotest"

	"github.com/edgerow/edgerow/devices/measure"
	"github.com/edgerow/edgerow/devices/pins"
	"github.com/edgerow/edgerow/stream"
)

func Example() {
	relay := &gpiotest.Pin{N: "RELAY"} // on a Pi, name a pin such as GPIO23 instead
	if err := gpioreg.Register(relay); err != nil {
		log.Print(err)
		return
	}
	defer func() { _ = gpioreg.Unregister("RELAY") }()

	busy, _ := measure.ParseCondition("edges>0.05")
	set, err := pins.Open(pins.Options{Alarm: pins.AlarmOptions{Pin: "RELAY", When: busy}})
	if err != nil {
		log.Print(err)
		return
	}
	defer set.Close()

	// With stream.Run, measure.NewTap(set.Watch(camera), set.Measured) makes these calls.
	for _, edges := range []float64{0.01, 0.2, 0.01} {
		if err := set.Measured(stream.Frame{}, measure.Values{Edges: edges}); err != nil {
			log.Print(err)
		}
		fmt.Println(edges, relay.Read())
	}
	// Output:
	// 0.01 Low
	// 0.2 High
	// 0.01 Low
}
