package circlgroup_test

import (
	"bytes"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"testing"

	circl "github.com/cloudflare/circl/group"
	"golang.org/x/crypto/cryptobyte"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/group/circlgroup"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/vectors"
	"github.com/etajac/etajac/params"
)

func customGroup(name string) *group.Group {
	return must(group.FromParams(must(params.Parse(must(os.ReadFile("../../testdata/params/" + name + ".json"))))))
}

func TestVectors(t *testing.T) {
	eachSet(t, func(t *testing.T, inner *group.Group) {
		g, file := circlgroup.New(inner), vectors.Load(t, inner.ID())
		decode := func(b []byte) circl.Element {
			p := g.NewElement()
			return must(p, p.UnmarshalBinary(b))
		}
		for _, row := range file.Elements {
			if got := forms(decode(row.Bytes)); !bytes.Equal(got[0], row.Uncompressed) || !bytes.Equal(got[1], row.Bytes) {
				t.Errorf("%s: the forms are %x", row.Case, got)
			}
		}
		for _, row := range file.Sums {
			if !bytes.Equal(encode(g.NewElement().Add(decode(row.P), decode(row.Q))), row.Sum) {
				t.Errorf("%s: wrong sum", row.Case)
			}
		}
		for _, row := range file.Invalid {
			_, cause := inner.NewIdentity().SetBytes(row.Bytes)
			err := g.NewElement().UnmarshalBinary(row.Bytes)
			for _, sentinel := range []error{group.ErrLength, group.ErrNonCanonical, group.ErrNotOnCurve, group.ErrSubgroup} {
				if !errors.Is(err, circl.ErrUnmarshal) || errors.Is(err, sentinel) != errors.Is(cause, sentinel) {
					t.Errorf("%s: %v does not carry %v", row.Case, err, cause)
				}
			}
		}
	})
}

func TestHashesAreTheGroups(t *testing.T) {
	inner, msg, dst := group.Default(), []byte("message"), []byte("tag")
	g := circlgroup.New(inner)
	if !bytes.Equal(encode(g.HashToElement(msg, dst)), inner.HashToElement(msg, dst).BytesUncompressed()) ||
		!bytes.Equal(encode(g.HashToScalar(msg, dst)), inner.HashToScalar(msg, dst).Bytes()) {
		t.Error("the adapter hashes differently")
	}
}

func TestOneIDIsOneGroup(t *testing.T) {
	for _, load := range []func() *group.Group{group.Default, func() *group.Group { return customGroup("mestre-genus2") }} {
		g, h := circlgroup.New(load()), circlgroup.New(load())
		if g != h {
			t.Errorf("two adapters of %v differ", g)
		}
		sum := g.NewElement().Add(g.Generator(), h.Generator())
		if !sum.IsEqual(g.NewElement().MulGen(h.NewScalar().SetUint64(2))) {
			t.Errorf("two adapters of %v do not work together", g)
		}
	}
}

func TestCustomSetsConform(t *testing.T) {
	names := []string{"even-cofactor", "large-prime"} // the second is too large for an Element's own array
	if !testkit.Long() {
		names = names[:1]
	}
	for _, name := range names {
		g := customGroup(name)
		strangers := []circl.Group{circlgroup.New(customGroup("tiny-f5"))}
		t.Run(name, func(t *testing.T) {
			conform(t, subject{Group: circlgroup.New(g), order: g.Order(), strangers: strangers}, nil)
		})
	}
}

func TestRandomValuesCoverATinyGroup(t *testing.T) {
	s, r := subject{Group: circlgroup.New(customGroup("tiny-f5"))}, stream(1)
	for name, want := range map[string]int{"RandomElement": 11, "RandomScalar": 11, "RandomNonZeroScalar": 10} {
		seen := map[string]bool{}
		for range 200 {
			seen[string(encode(s.samplers()[name](r)))] = true
		}
		if len(seen) != want {
			t.Errorf("%s takes %d values, not %d", name, len(seen), want)
		}
	}
}

func TestMisuse(t *testing.T) {
	g := circlgroup.New(group.Default())
	for name, f := range map[string]func(){
		"element": func() { g.NewElement().Set(nil) },
		"scalar":  func() { g.NewElement().MulGen(nil) },
	} {
		if got := panicOf(f); got != any(circl.ErrType) {
			t.Errorf("a nil %s gives %v", name, got)
		}
	}
	for name, draw := range (subject{Group: g}).samplers() {
		if err, _ := panicOf(func() { draw(new(bytes.Buffer)) }).(error); !errors.Is(err, group.ErrRandom) {
			t.Errorf("%s: an empty reader gives %v", name, err)
		}
	}
	str := cryptobyte.String(bytes.Repeat([]byte{0xff}, 40))
	if k := g.NewScalar(); k.Unmarshal(&str) || len(str) != 40 || !k.IsZero() {
		t.Error("a refused Unmarshal changes something")
	}
}

func TestStrings(t *testing.T) {
	g := circlgroup.New(group.Default())
	got := fmt.Sprint(g.NewScalar().SetUint64(0x102), g.Generator())
	if want := fmt.Sprintf("0x%064x %x", 0x102, group.Default().NewGenerator().Bytes()); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLogHidesAScalar(t *testing.T) {
	secret := circlgroup.New(group.Default()).NewScalar().SetUint64(0x102)
	if got := slog.AnyValue(secret).Resolve().String(); got != "group.Scalar(mestre5-p127, redacted)" {
		t.Errorf("got %s", got)
	}
}
