// Package vectors loads the known answers that tools/reference/vectors.gp
// writes. It is for tests.
package vectors

import (
	"encoding/hex"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
)

// Hex is a byte string that JSON holds in hexadecimal.
type Hex []byte

// UnmarshalText decodes hexadecimal.
func (h *Hex) UnmarshalText(text []byte) (err error) {
	*h, err = hex.AppendDecode(nil, text)
	return err
}

// File is the known answers of one set.
type File struct {
	Name     string          `json:"-"`
	Set      json.RawMessage // a parameter file
	Elements []struct {
		Case                     string
		Uncompressed, Bytes, Eta Hex
	}
	Sums []struct {
		Case      string
		P, Q, Sum Hex
	}
	Products []struct {
		Case          string
		K, P, Product Hex
	}
	Invalid []struct {
		Case  string
		Bytes Hex
	}
}

// Load reads the file of the named set from testdata/vectors, or from the
// folder in ETAJAC_VECTORS if that is set.
func Load(tb testing.TB, name string) *File {
	tb.Helper()
	dir := os.Getenv("ETAJAC_VECTORS")
	if dir == "" {
		dir = filepath.Join(ModuleRoot(tb), "testdata", "vectors")
	}
	data, err := os.ReadFile(filepath.Join(dir, name+".json"))
	if err != nil {
		tb.Fatal(err)
	}
	f := &File{Name: name}
	if err := json.Unmarshal(data, f); err != nil {
		tb.Fatalf("%s: %v", name, err)
	}
	if len(f.Elements) == 0 || len(f.Sums) == 0 || len(f.Products) == 0 || len(f.Invalid) == 0 {
		tb.Fatalf("%s: a section is empty", name)
	}
	return f
}

// ModuleRoot returns the nearest folder above the test that has a go.mod.
func ModuleRoot(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			tb.Fatal("no go.mod above the working directory")
		}
		dir = filepath.Dir(dir)
	}
}
