package trace

import (
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"unsafe"
)

//go:embed _tool/tracer.c
var toolSource string

// Valgrind traces with a valgrind tool. Valgrind's CPU has no AVX-512.
type Valgrind struct{ dir string }

// NewValgrind builds the tool in dir. It needs a C compiler, pkg-config, and
// valgrind with its headers and libraries.
func NewValgrind(dir string) (*Valgrind, error) {
	var flags []string
	for _, query := range []string{"--variable=valt_load_address", "--cflags", "--libs"} {
		out, err := exec.Command("pkg-config", query, "valgrind").Output()
		if err != nil {
			return nil, fmt.Errorf("pkg-config %s valgrind: %w (install valgrind, pkg-config and gcc)", query, err)
		}
		flags = append(flags, strings.TrimSpace(string(out)))
	}
	cc := exec.Command("cc", strings.Fields(`-x c - -x none -O2 -Wall -fno-strict-aliasing -fno-builtin -fno-stack-protector
		-DVGA_amd64 -DVGO_linux -DVGP_amd64_linux -DVGPV_amd64_linux_vanilla
		-static -no-pie -nodefaultlibs -nostartfiles -u _start -Wl,--build-id=none
		-o tracer-amd64-linux -Wl,-Ttext-segment=`+strings.Join(flags, " "))...)
	cc.Dir, cc.Stdin = dir, strings.NewReader(toolSource)
	if out, err := cc.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("building the valgrind tool: %w\n%s", err, out)
	}
	dir, err := filepath.Abs(dir)
	return &Valgrind{dir}, err
}

// Run implements Tracer.
func (v *Valgrind) Run(p *Program, args []string, consume func([]Event) error) ([]byte, error) {
	r, w, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	widen(w)
	options := []string{
		"--tool=tracer", "--command-line-only=yes", "--quiet", "--vgdb=no", "--fair-sched=yes", "--output-fd=3",
		fmt.Sprintf("--begin=%#x", p.begin), fmt.Sprintf("--end=%#x", p.end), p.Path,
	}
	var stdout, stderr bytes.Buffer
	cmd := exec.Command("valgrind", append(options, args...)...)
	cmd.Env = append(environment(",cpu.rdtscp=off"), "VALGRIND_LIB="+v.dir)
	cmd.Stdout, cmd.Stderr, cmd.ExtraFiles = &stdout, &stderr, []*os.File{w}
	if err := errors.Join(cmd.Start(), w.Close()); err != nil {
		return nil, err
	}
	if err = readEvents(r, consume); err != nil {
		_ = cmd.Process.Kill()
	}
	if status := cmd.Wait(); err == nil && status != nil {
		err = fmt.Errorf("valgrind: %w\n%s", status, &stderr)
	}
	return stdout.Bytes(), err
}

func readEvents(r io.Reader, consume func([]Event) error) error {
	const size = int(unsafe.Sizeof(Event{}))
	events := make([]Event, batchSize)
	raw := unsafe.Slice((*byte)(unsafe.Pointer(&events[0])), len(events)*size)
	for {
		n, err := io.ReadFull(r, raw)
		if err := consume(events[:n/size]); err != nil {
			return err
		}
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}
