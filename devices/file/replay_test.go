package file_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/edgerow/edgerow/devices/file"
	"github.com/edgerow/edgerow/stream"
)

// npyParts splits a .npy file into its type and shape, with spacing ignored, and its data.
func npyParts(t *testing.T, path string) (header, data []byte) {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	header, data, _ = bytes.Cut(content[bytes.IndexByte(content, '{'):], []byte("\n"))
	return bytes.Join(bytes.FieldsFunc(header, func(r rune) bool { return r == ' ' || r == ',' }), []byte(" ")), data
}

func TestReplayGivesOpenCVsNumbers(t *testing.T) {
	for name, text := range map[string]string{
		"binomial":  "binomial=5",
		"sobel":     "binomial=5,sobel",
		"laplacian": "binomial=5,laplacian",
		"canny":     "binomial=5,canny=50:150:lookahead=frame",
		"canny-l2":  "canny=60:180:norm=l2:lookahead=frame",
		"down":      "down=border=mirror",
	} {
		t.Run(name, func(t *testing.T) {
			stages, err := stream.Parse(text)
			if err != nil {
				t.Fatal(err)
			}
			recording, err := file.Open("../../testdata/pan.y4m", file.ReadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			defer recording.Close()
			path := filepath.Join(t.TempDir(), "result.npy")
			result, err := file.Create(path, file.WriteOptions{})
			if err != nil {
				t.Fatal(err)
			}
			defer result.Abort()
			if err := stream.Run(t.Context(), recording, result, stream.Config{Threads: 2}, stages...); err != nil {
				t.Fatal(err)
			}
			if err := result.Commit(); err != nil {
				t.Fatal(err)
			}
			gotHeader, got := npyParts(t, path)
			wantHeader, want := npyParts(t, "../../testdata/pan-"+name+".npy")
			if !bytes.Equal(gotHeader, wantHeader) || !bytes.Equal(got, want) {
				t.Errorf("%s differs from OpenCV: got %s, want %s", text, gotHeader, wantHeader)
			}
		})
	}
}
