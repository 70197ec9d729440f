package params

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"math/big"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"testing"
	"unicode"
	"unicode/utf16"

	"github.com/etajac/etajac/internal/testkit/vectors"
)

func TestNamedSetsAreThoseOfTheModel(t *testing.T) {
	if len(Names()) != 8 || Default().Name() != "mestre5-p127" {
		t.Fatalf("the sets are %v and the default is %s", Names(), Default().Name())
	}
	for _, name := range Names() {
		set, file := must(ByName(name)), vectors.Load(t, name).Set
		var got, want map[string]string
		if err := errors.Join(json.Unmarshal(must(set.MarshalJSON()), &got), json.Unmarshal(file, &want)); err != nil || !maps.Equal(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
		if set.ID() != name || !set.IsNamed() || set.Weakness() != nil || set.Family().String() != want["family"] ||
			set.Order().String() != want["order"] || set.Cofactor().String() != want["cofactor"] || set.Lambda().String() != want["lambda"] {
			t.Errorf("%s: an accessor is wrong", name)
		}
		for _, form := range [][]byte{file, edit(t, file, "name", "mine"), sample(t, "../vectors/"+name)} {
			if mustParse(t, form) != set {
				t.Errorf("%s: its file gave another set", name)
			}
		}
		var readers sync.WaitGroup
		for range 4 {
			readers.Go(func() {
				if set.Endomorphism().Curve().Genus() != set.Genus() {
					t.Errorf("%s: the curve has another genus", name)
				}
			})
		}
		readers.Wait()
	}
	if _, err := ByName("\x1b[2J"); !errors.Is(err, ErrUnknownSet) || strings.Contains(err.Error(), "\x1b") {
		t.Errorf("got %q", err)
	}
}

func TestSetIsImmutable(t *testing.T) {
	set := mustParse(t, sample(t, "tiny-f5"))
	before := must(set.MarshalJSON())
	set.Order().SetInt64(0)
	set.Cofactor().SetInt64(0)
	set.Lambda().SetInt64(0)
	set.Generator()[0] ^= 1
	if !bytes.Equal(must(set.MarshalJSON()), before) {
		t.Error("a caller changed the set")
	}
}

// The digest was computed with Python's hashlib from docs/parameters.md.
func TestCustomID(t *testing.T) {
	const want = "custom-0b5e51521a6a2725046455f0b0554b1847f634e86db6d0bed540d3a3383eab25"
	file := sample(t, "mestre-genus2")
	impostor := edit(t, file, "name", "mestre5-p127")
	for _, form := range [][]byte{file, impostor, edit(t, file, "name", "\x1b[2J", "seed", "", "counter", "")} {
		set := mustParse(t, form)
		if set.ID() != want || set.Name() != want || set.IsNamed() || !bytes.Contains(must(set.MarshalJSON()), []byte(`"name":"`+want)) {
			t.Errorf("got %s, called %q", set.ID(), set.Name())
		}
	}
	if report := mustCheck(t, impostor); report.ID != want || report.Weakness() == nil || !strings.Contains(report.Notes[0], "calls itself") {
		t.Errorf("got %+v", report)
	}
}

func TestFilesAsPeopleKeepThem(t *testing.T) {
	file := string(sample(t, "dense-modulus"))
	want := mustParse(t, []byte(file)).ID()
	var wide []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + file)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	modulus := must(readRecord([]byte(file))).modulus
	for name, form := range map[string]string{
		"BOM":            "\ufeff" + file,
		"UTF-16":         string(wide),
		"CRLF":           strings.ReplaceAll(file, "\n", "\r\n"),
		"sorted keys":    string(edit(t, []byte(file))),
		"another member": string(edit(t, []byte(file), "comment", "mine")),
		"padded values":  string(edit(t, []byte(file), "p", " 0101 ")),
		"capitals":       strings.ReplaceAll(file, "mestre", "Mestre"),
		"no spaces":      strings.ReplaceAll(file, " ", ""),
		"null":           strings.ReplaceAll(file, `""`, "null"),
		"absent":         strings.ReplaceAll(file, `"tau": "",`, ""),
		"wrapped":        `{"sums": [{"p": "00"}], "set": ` + file + "}",
		"modulus reordered": string(edit(t, []byte(file), "modulus",
			plus(modulus[0], -101).String()+" + "+modulus[1].String()+"z + z^3 + "+modulus[2].String()+" * z ^ 2")),
	} {
		if set, err := Parse([]byte(form)); err != nil || set.ID() != want {
			t.Errorf("%s: got another set, or %v", name, err)
		}
	}
	unquoted := regexp.MustCompile(`"(\d+)"`).ReplaceAll(must(Default().MarshalJSON()), []byte("$1"))
	if !bytes.Contains(unquoted, []byte(`"t":196`)) || mustParse(t, unquoted) != Default() {
		t.Error("unquoted numbers gave another set")
	}
}

func TestMalformedFiles(t *testing.T) {
	good := sample(t, "dense-modulus")
	replace := func(old, with string) []byte { return bytes.Replace(good, []byte(old), []byte(with), 1) }
	for _, c := range []struct {
		file   []byte
		reason string
	}{
		{nil, "empty"},
		{[]byte("-----BEGIN"), "not a JSON object"},
		{[]byte("[]"), "not a JSON object"},
		{[]byte("{\x00\x01"), "not a text file"},
		{good[:100], "cut short"},
		{append(bytes.Clone(good), good...), "text follows"},
		{replace(`"2",`, `"2"`), "line 5"},
		{replace(`{`, `{"t": "1",`), `"t" appears twice`},
		{replace(`{`, `{"\u0054": "1",`), `"t" appears twice`},
		{replace(`{`, `{"set": {},`), "beside"},
		{replace(`"101"`, `[101]`), "neither"},
		{replace(`"101"`, `1.01e2`), "rounded"},
		{edit(t, good, "order", ""), `"order": it is missing`},
		{edit(t, good, "t", "-1"), "whole number"},
		{edit(t, good, "t", "0x10"), "whole number"},
		{edit(t, good, "family", "edwards"), "is not artin-schreier"},
		{edit(t, good, "genus", "18446744073709551618"), "2 or 3"},
		{edit(t, good, "degree", "0"), "never 0"},
		{edit(t, good, "modulus", "x^3 + 1"), "not a term"},
		{edit(t, good, "modulus", "z^3 + z + z"), "two terms"},
		{edit(t, good, "modulus", "z^3 +"), "not a term"},
		{edit(t, good, "charpoly", "x^99999999999"), "exponent"},
		{edit(t, good, "generator", "abc"), "hexadecimal"},
		{edit(t, good, "seed", "x"), `"counter": it is missing`},
		{edit(t, good, "seed", "a\nb", "counter", "1"), "control"},
	} {
		_, err := Parse(c.file)
		if _, checkErr := Check(c.file); !errors.Is(err, ErrFormat) || !errors.Is(checkErr, ErrFormat) || !strings.Contains(err.Error(), c.reason) {
			t.Errorf("want %q, got %v", c.reason, err)
		}
	}
}

func TestLimitsAreRefusedInLittleMemory(t *testing.T) {
	good := sample(t, "dense-modulus")
	power := func(bits uint) string { return new(big.Int).Lsh(big.NewInt(1), bits).String() }
	for name, file := range map[string][]byte{
		"bytes":           append(bytes.Repeat([]byte(" "), MaxFileSize), good...),
		"digits":          edit(t, good, "order", strings.Repeat("9", MaxFileSize-1000)),
		"coefficient":     edit(t, good, "charpoly", "x^4 + "+strings.Repeat("9", 501)),
		"p":               edit(t, good, "p", power(521), "degree", "1"),
		"q":               edit(t, good, "p", power(261), "degree", "2"),
		"degree":          edit(t, good, "p", "3", "degree", "129"),
		"huge degree":     edit(t, good, "degree", power(64)),
		"weight":          edit(t, good, "p", "3", "degree", "118", "genus", "3"),
		"weight, large p": edit(t, good, "p", power(26), "degree", "13"),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Parse(file)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, ErrLimit) || len(err.Error()) > 200 || used > 16*MaxFileSize {
			t.Errorf("%s: %d bytes allocated, and %.200v", name, used, err)
		}
	}
	// These take seconds to validate: BenchmarkParse does that.
	for _, name := range []string{"largest-prime", "largest-extension"} {
		if _, err := readRecord(sample(t, name)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, name := range []string{"tiny-f5", "even-cofactor", "even-cofactor-genus3", "dense-modulus", "anomalous", "cyclotomic-genus2"} {
		f.Add(sample(f, name))
	}
	f.Add([]byte(`{"set": ` + string(must(Default().MarshalJSON())) + "}"))
	f.Fuzz(func(t *testing.T, file []byte) {
		set, err := Parse(file)
		if err != nil {
			if !errors.Is(err, ErrFormat) && !errors.Is(err, ErrLimit) && !errors.Is(err, ErrUnsound) || strings.ContainsFunc(err.Error(), unicode.IsControl) {
				t.Fatalf("got %q", err)
			}
			if !errors.Is(err, ErrUnsound) {
				return
			}
		} else if again := mustParse(t, must(set.MarshalJSON())); again.ID() != set.ID() {
			t.Fatalf("%s came back as %s", set.ID(), again.ID())
		}
		// The rules that Parse did not reach must survive the file too.
		a := newAudit(must(readRecord(file)))
		sound := true
		for c := range a.run(append(soundness(), strength()...)) {
			if c.Name == "n-not-p" && sound != (err == nil) {
				t.Fatalf("Check and Parse disagree: %v", err)
			}
			sound = sound && c.Result == Passed
		}
	})
}

func BenchmarkParse(b *testing.B) {
	for _, name := range []string{"mestre-genus2", "../vectors/mestre5-p127", "../vectors/as5-5e59", "../vectors/mestre7-7e37", "largest-prime", "largest-extension"} {
		b.Run(strings.TrimPrefix(name, "../vectors/"), func(b *testing.B) {
			file := sample(b, name)
			for b.Loop() {
				must(newSet(must(readRecord(file)))) // without the shortcut for named sets
			}
		})
	}
}
