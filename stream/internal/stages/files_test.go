package stages_test

import (
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func TestKernelFilesAreReadWithinLimits(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{"k.csv": "\ufeffMy kernel\r\n0,5;-1\r\n1/4;2\r\n", "bad.txt": "1 2\n3 x\n", "long.txt": strings.Repeat(" ", 1<<20) + "1"} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	source := st.Noise(rand.New(rand.NewPCG(11, 12)), 9, 9)
	samePictures(t, "k.csv", filtered(t, "correlate=k.csv", source), filtered(t, "correlate=[0.5 -1;0.25 2]", source), 0)
	for name, phrase := range map[string]string{
		"bad.txt": `bad.txt: line 2: "x" is not a number`, "long.txt": "limit of 1024 KiB", "absent.txt": "check the name", ".": "name an ordinary file", os.DevNull: "name an ordinary file",
	} {
		refusedWith(t, "correlate="+name, phrase)
	}
}
