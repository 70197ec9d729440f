package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
)

var errInterrupted = errors.New("interrupted")

// signalError is the cause of a context that a signal ended.
type signalError struct{ os.Signal }

func (e signalError) Error() string { return e.String() }

// catchInterrupts sets a.ctx to end at a signal, unless that is ignored. The
// function that it returns ends the process: by that signal if one came, since
// only that stops a calling script, and otherwise with the status.
func (a *app) catchInterrupts() (exit func(status int)) {
	ctx, cancel := context.WithCancelCause(context.Background())
	caught, done := make(chan os.Signal, 1), make(chan struct{})
	signal.Notify(caught, prepareSignals()...)
	go func() {
		defer close(done)
		if s, ok := <-caught; ok {
			cancel(signalError{s})
		}
	}()
	a.ctx = ctx
	a.typedInterrupt = func() {
		cancel(signalError{os.Interrupt})
		interruptJob()
	}
	return func(status int) {
		signal.Stop(caught)
		close(caught)
		<-done
		if s, ok := errors.AsType[signalError](context.Cause(ctx)); ok {
			status = dieBy(s.Signal)
		}
		os.Exit(status)
	}
}

// await runs work that may block or take long, and abandons it at an interrupt.
// Files are never written this way, so an interrupt cannot cut a write short.
func await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := work()
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		if ctx.Err() == nil {
			return o.value, o.err
		}
	case <-ctx.Done():
	}
	var none T
	return none, errInterrupted
}
