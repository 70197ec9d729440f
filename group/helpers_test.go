package group

import (
	"bytes"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/params"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// onEveryPath runs test on every named set, on each CPU path of the machine.
func onEveryPath(t *testing.T, test func(t *testing.T, g *Group)) {
	for _, name := range params.Names() {
		for _, features := range cpufeature.Paths() {
			t.Run(name+"/"+features.String(), func(t *testing.T) {
				t.Parallel()
				test(t, must(newGroup(must(params.ByName(name)), features)))
			})
		}
	}
}

func (g *Group) mustElement(t testing.TB, b []byte) *Element {
	t.Helper()
	p, err := g.NewIdentity().SetBytes(b)
	if err != nil {
		t.Fatalf("decoding %x: %v", b, err)
	}
	return p
}

func expect(t *testing.T, what string, got *Element, want []byte) {
	t.Helper()
	if b := got.BytesUncompressed(); !bytes.Equal(b, want) {
		t.Errorf("%s:\n got %x\nwant %x", what, b, want)
	}
}

// onNamedSets runs test on every named set if tests are long, and otherwise on three.
func onNamedSets(t *testing.T, test func(t *testing.T, g *Group)) {
	names := []string{"mestre5-p127", "mestre5-k127", "as5-5e37"}
	if testkit.Long() {
		names = params.Names()
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, must(ByName(name)))
		})
	}
}

var customSets sync.Map // file name -> func() *params.Set

func customGroup(name string) *Group {
	parse, _ := customSets.LoadOrStore(name, sync.OnceValue(func() *params.Set {
		return must(params.Parse(must(os.ReadFile(filepath.Join("..", "testdata", "params", name+".json")))))
	}))
	return must(FromParams(parse.(func() *params.Set)()))
}

func onCustomSets(t *testing.T, test func(t *testing.T, g *Group)) {
	names := []string{"tiny-f5", "even-cofactor", "even-cofactor-genus3", "dense-modulus"}
	if testkit.Long() {
		names = append(names, "artin-schreier-genus2", "artin-schreier-genus3", "cyclotomic-genus2", "cyclotomic-genus3",
			"mestre-genus2", "mestre-genus3", "published-genus3", "large-prime", "largest-prime")
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, customGroup(name))
		})
	}
}

func onEverySet(t *testing.T, test func(t *testing.T, g *Group)) {
	onNamedSets(t, test)
	onCustomSets(t, test)
}
