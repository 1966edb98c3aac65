//go:build integration

package main

import (
	"strings"
	"testing"
)

const importer = `package main

import (
	"fmt"
	"image"

	"github.com/edgerow/edgerow/stream"
)

func main() {
	step := &image.Gray{Pix: []byte{0, 0, 0, 20, 20, 20}, Stride: 6, Rect: image.Rect(0, 0, 6, 1)}
	stages, err := stream.Parse("sobel,magnitude")
	if err != nil {
		panic(err)
	}
	result, err := stream.FilterImage(step, stream.Config{}, stages...)
	if err != nil {
		panic(err)
	}
	fmt.Println(result.(*image.Gray).Pix)
}
`

// TestClone uses what is committed, as someone with only the repository's address would.
func TestClone(t *testing.T) {
	t.Chdir(t.TempDir())
	shell(t, `git clone -q "file://$CHECKOUT" clone; make -C clone build`)
	mainJob(t, "clone/edgerow")

	put(t, "importer/main.go", importer)
	t.Chdir("importer")
	expect(t, shell(t, `
		go mod init example.com/importer
		go mod edit -require github.com/edgerow/edgerow@v0.0.0 -replace github.com/edgerow/edgerow=../clone
		cp ../clone/go.sum .
		CGO_ENABLED=0 go build -mod=mod -trimpath
		./importer`), "[0 0 80 80 0 0]")
	linked := shell(t, `go list -deps; go version -m importer`)
	expect(t, linked, "edgerow/stream\n")
	for _, unwanted := range []string{"pion", "periph", "edgerow/devices", "\nnet\n"} {
		if strings.Contains(linked, unwanted) {
			t.Errorf("the importer links %q:\n%s", unwanted, linked)
		}
	}
}
