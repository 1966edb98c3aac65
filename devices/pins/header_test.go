package pins

import (
	"strconv"
	"testing"

	"periph.io/x/conn/v3/pin"
	"periph.io/x/host/v3/rpi"
)

func TestHeaderPositionsAgreeWithPeriph(t *testing.T) {
	for position, want := range map[int]pin.Pin{
		3: rpi.P1_3, 5: rpi.P1_5, 7: rpi.P1_7, 8: rpi.P1_8, 10: rpi.P1_10, 11: rpi.P1_11, 12: rpi.P1_12,
		13: rpi.P1_13, 15: rpi.P1_15, 16: rpi.P1_16, 18: rpi.P1_18, 19: rpi.P1_19, 21: rpi.P1_21, 22: rpi.P1_22,
		23: rpi.P1_23, 24: rpi.P1_24, 26: rpi.P1_26, 27: rpi.P1_27, 28: rpi.P1_28, 29: rpi.P1_29, 31: rpi.P1_31,
		32: rpi.P1_32, 33: rpi.P1_33, 35: rpi.P1_35, 36: rpi.P1_36, 37: rpi.P1_37, 38: rpi.P1_38, 40: rpi.P1_40,
	} {
		if got := usualSpelling("P1_" + strconv.Itoa(position)); got != want.Name() {
			t.Errorf("header pin %d is %s, want %s", position, got, want.Name())
		}
	}
}
