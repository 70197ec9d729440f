// Package keystest holds what the tests of kex, sign and their formats share.
package keystest

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keys"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/vectors"
	"github.com/etajac/etajac/params"
)

// Must returns v, and panics on an error.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Named returns the group of a named set.
func Named(name string) *group.Group { return Must(group.ByName(name)) }

// Custom returns a new group of a file in testdata/params.
func Custom(tb testing.TB, name string) *group.Group {
	set, ok := parsed.Load(name)
	if !ok {
		set = Must(params.Parse(Must(os.ReadFile(filepath.Join(vectors.ModuleRoot(tb), "testdata", "params", name+".json")))))
		parsed.Store(name, set)
	}
	return Must(group.FromParams(set.(*params.Set)))
}

var parsed sync.Map // file name -> *params.Set

// SetNames returns every named set if tests are long. Otherwise it returns the
// two over 2^127 - 1, and one over an extension field.
func SetNames() []string {
	if testkit.Long() {
		return params.Names()
	}
	return []string{"mestre5-p127", "mestre5-k127", "as5-5e37"}
}

// Each runs test on [SetNames] and the given custom sets. It takes a large
// custom one only if tests are long.
func Each(t *testing.T, test func(*testing.T, *group.Group), custom ...string) {
	if !testkit.Long() {
		custom = slices.DeleteFunc(slices.Clone(custom), func(name string) bool { return strings.HasPrefix(name, "large") })
	}
	for _, name := range SetNames() {
		t.Run(name, func(t *testing.T) { test(t, Named(name)) })
	}
	for _, name := range custom {
		t.Run(name, func(t *testing.T) { test(t, Custom(t, name)) })
	}
}

// Product is [K]P = Product, with the elements uncompressed.
type Product struct {
	Case          string
	K, P, Product vectors.Hex
}

// Traps returns the rows of g's vector file whose base is a valid key that is
// degenerate or chosen to trip a fast formula. Those are slow, so in genus 3
// and unless tests are long it returns the first of each kind.
func Traps(tb testing.TB, g *group.Group) (traps []Product) {
	for _, row := range vectors.Load(tb, g.Name()).Products {
		if !strings.HasPrefix(row.Case, "chosen base") && !strings.HasPrefix(row.Case, "degenerate") || keys.IsZero(row.P) {
			continue
		}
		if g.Params().Genus() == 2 && testkit.Long() || !slices.ContainsFunc(traps, func(p Product) bool { return p.Case == row.Case }) {
			traps = append(traps, row)
		}
	}
	if len(traps) == 0 {
		tb.Fatal("the vector file has no traps")
	}
	return traps
}

// ErrBroken is the error of the failing reader in BadReaders.
var ErrBroken = errors.New("broken reader")

// BadReaders returns new readers, by name, that must never give a key.
func BadReaders() map[string]io.Reader {
	return map[string]io.Reader{
		"fails": iotest.ErrReader(ErrBroken),
		"empty": bytes.NewReader(nil),
		"short": bytes.NewReader(bytes.Repeat([]byte{7}, 16)),
		"zeros": zeros{},
	}
}

type zeros struct{}

func (zeros) Read(b []byte) (int, error) {
	clear(b)
	return len(b), nil
}

// WantError fails the test unless err matches want, or both are nil.
func WantError(tb testing.TB, what string, err, want error) {
	tb.Helper()
	if !errors.Is(err, want) {
		tb.Errorf("%s: got error %v, want %v", what, err, want)
	}
}

// WantAllocations fails the test if f allocates more than limit times a call.
// It skips the test under the race detector, where sync.Pool drops items.
func WantAllocations(t *testing.T, what string, limit float64, f func()) {
	t.Helper()
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector allocates")
	}
	if got := testing.AllocsPerRun(3, f); got > limit {
		t.Errorf("%s allocates %v times, want at most %v", what, got, limit)
	}
}
