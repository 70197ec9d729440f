package main

import (
	"context"
	"errors"
	"io"
	"os"
	"sync/atomic"
	"time"
)

// pipeGrace is how long to wait for an interrupt after a pipe ends. Ctrl-C also
// kills the writer, and the early end that this causes can arrive first.
const pipeGrace = 50 * time.Millisecond

// consume hands in to use, with progress shown, and abandons it at an interrupt.
func (a *app) consume(verb string, in *input, quiet bool, use func(io.Reader) ([]byte, error)) ([]byte, error) {
	data := &meter{ctx: a.ctx, in: in}
	if !quiet && !a.announce(in) && isTerminal(a.stderr) {
		defer a.showProgress(func(elapsed time.Duration) string {
			return transferLine(verb, data.done.Load(), in.size, elapsed)
		})()
	}
	return await(a.ctx, func() ([]byte, error) { return use(data) })
}

// meter counts what is read, and stops at an interrupt.
type meter struct {
	ctx  context.Context
	in   *input
	done atomic.Int64
}

func (m *meter) Read(b []byte) (int, error) {
	if m.ctx.Err() != nil {
		return 0, errInterrupted
	}
	n, err := m.in.Read(b)
	m.done.Add(int64(n))
	if _, isFile := m.in.Reader.(*os.File); isFile && m.in.size < 0 && errors.Is(err, io.EOF) {
		time.Sleep(pipeGrace)
	}
	return n, err
}
