package main

import (
	"embed"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
)

//go:embed peers/*.py
var scripts embed.FS

// peers is the Python process that runs them. It is idle while edgerow is timed.
type peers struct {
	process  *exec.Cmd
	requests io.WriteCloser
	answers  *json.Decoder
	versions string
}

// request either prepares a peer and checks it against a result of edgerow's, or, with no Peer,
// times the one that was prepared last.
type request struct {
	Peer    string  `json:"peer"`
	Result  string  `json:"result"`
	Lane    string  `json:"lane"`
	Frac    int     `json:"frac"`
	Seconds float64 `json:"seconds"`
}

type answer struct {
	Form, Agreement string
	timing
}

func startPeers(python, folder string) (*peers, error) {
	if err := os.CopyFS(folder, scripts); err != nil {
		return nil, err
	}
	p := &peers{process: exec.Command(python, filepath.Join(folder, "peers"), folder)}
	p.process.Stderr = os.Stderr
	stdout, err := p.process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if p.requests, err = p.process.StdinPipe(); err != nil {
		return nil, err
	}
	if err := p.process.Start(); err != nil {
		return nil, err
	}
	p.answers = json.NewDecoder(stdout)
	var hello answer
	if err := p.answers.Decode(&hello); err != nil {
		p.close()
		return nil, fmt.Errorf("the peers did not start; install python3-opencv, python3-skimage, python3-halide and libturbojpeg0: %w", err)
	}
	p.versions = hello.Form
	return p, nil
}

func (p *peers) ask(r request) (a answer, err error) {
	if err = json.NewEncoder(p.requests).Encode(r); err == nil {
		err = p.answers.Decode(&a)
	}
	if err != nil {
		err = fmt.Errorf("the peers stopped, for the reason above: %w", err)
	}
	return a, err
}

func (p *peers) close() {
	_ = p.requests.Close()
	_ = p.process.Wait()
}
