package group_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/testkit/keystest"
	"github.com/etajac/etajac/params"
)

var elementForms = []struct {
	marshal   func(*group.Element) ([]byte, error)
	unmarshal func(*group.Element, []byte) error
}{
	{(*group.Element).MarshalBinary, (*group.Element).UnmarshalBinary},
	{(*group.Element).MarshalText, (*group.Element).UnmarshalText},
	{(*group.Element).MarshalJSON, (*group.Element).UnmarshalJSON},
}

func TestMarshalledElements(t *testing.T) {
	keystest.Each(t, func(t *testing.T, g *group.Group) {
		p, stranger := g.NewGenerator(), keystest.Custom(t, "even-cofactor").NewGenerator()
		for _, form := range elementForms {
			data := keystest.Must(form.marshal(p))
			if v := g.NewIdentity(); form.unmarshal(v, data) != nil || v.Equal(p) != 1 {
				t.Errorf("%q does not come back", data)
			}
			var zero group.Element
			switch err := form.unmarshal(&zero, data); {
			case g.Params().IsNamed() && (err != nil || zero.Group() != g || zero.Equal(p) != 1):
				t.Errorf("%q gives %v, %v", data, zero, err)
			case !g.Params().IsNamed() && (!errors.Is(err, group.ErrNoGroup) || !strings.Contains(err.Error(), "needs its group") || !zero.IsZero()):
				t.Errorf("a custom set's element gives %v, %v", zero, err)
			}
			if v := *stranger; form.unmarshal(&v, data) == nil || v.Equal(stranger) != 1 {
				t.Errorf("another group takes %q", data)
			}
			for size := range data {
				if v := g.NewIdentity(); form.unmarshal(v, data[:size]) == nil || v.IsIdentity() != 1 {
					t.Errorf("%q is taken", data[:size])
				}
			}
		}
	}, "tiny-f5")
}

func TestElementText(t *testing.T) {
	const label = "etajac-v1:element:mestre5-k127:"
	p := group.K127().NewGenerator()
	body := hex.EncodeToString(p.Bytes())
	for text, cause := range map[string]error{
		label + body:          nil,
		label + body + "\r\n": nil,
		label + body + " ":    group.ErrNonCanonical,
		label + hex.EncodeToString(p.BytesUncompressed()): group.ErrLength,
		label + "01" + strings.Repeat("0", 62):            group.ErrSubgroup,
		"etajac-v1:kex-public:mestre5-k127:" + body:       group.ErrNonCanonical,
		"etajac-v1:element:x25519:" + body:                params.ErrUnknownSet,
	} {
		var v group.Element
		keystest.WantError(t, text, v.UnmarshalText([]byte(text)), cause)
		if v.IsZero() != (cause != nil) {
			t.Errorf("%q gives %v", text, v)
		}
	}
	_, err := group.Element{}.MarshalText()
	keystest.WantError(t, "the zero value", err, group.ErrNoGroup)
}

func FuzzUnmarshalElement(f *testing.F) {
	for _, form := range elementForms {
		f.Add(keystest.Must(form.marshal(group.Default().NewGenerator())))
		f.Add(keystest.Must(form.marshal(group.K127().NewIdentity())))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for i, form := range elementForms {
			var v group.Element
			err := form.unmarshal(&v, data)
			again, _ := form.marshal(&v)
			if isJSON := i == 2; err != nil && !v.IsZero() || err == nil && !isJSON && !bytes.HasPrefix(data, again) {
				t.Errorf("%q gives %v, %v", data, v, err)
			}
		}
	})
}

func TestPrinting(t *testing.T) {
	g := group.Default()
	identity := "etajac-v1:element:mestre5-p127:" + strings.Repeat("0", 64)
	for want, values := range map[string][]any{
		"mestre5-p127":                         {g, *g, g.Params(), *g.Params()},
		identity:                               {g.NewIdentity(), *g.NewIdentity()},
		"group.Scalar(mestre5-p127, redacted)": {g.NewScalar(), *g.NewScalar()},
		"group.Scalar(none)":                   {group.Scalar{}},
		"group.Element(none)":                  {group.Element{}},
		"group.Group(none)":                    {group.Group{}},
		"params.Set(none)":                     {params.Set{}},
	} {
		for _, value := range values {
			if got := fmt.Sprint(value); got != want {
				t.Errorf("%T prints as %q, want %q", value, got, want)
			}
		}
	}
}

func TestScalarsAreNotShown(t *testing.T) {
	s := group.Default().HashToScalar(nil, nil)
	var out bytes.Buffer
	for _, holder := range []any{s, *s, []group.Scalar{*s}, map[int]*group.Scalar{0: s}, struct{ S group.Scalar }{*s}} {
		for _, verb := range []string{"%v", "%+v", "%#v", "%s", "%q", "%x", "%d"} {
			fmt.Fprintf(&out, verb, holder)
		}
		slog.New(slog.NewTextHandler(&out, nil)).Info("", "s", holder)
		slog.New(slog.NewJSONHandler(&out, nil)).Info("", "s", holder)
	}
	if keystest.Shows(out.String(), s.Bytes()) {
		t.Errorf("it is in %s", &out)
	}
	if hidden := (struct{ s *group.Scalar }{s}); keystest.Shows(fmt.Sprintf("%v %+v %#v", hidden, hidden, hidden), s.Bytes()) {
		t.Error("it shows behind a pointer")
	}
	// The limit that Scalar documents.
	if !keystest.Shows(fmt.Sprint(struct{ s group.Scalar }{*s}), s.Bytes()) {
		t.Error("the search finds no limbs")
	}
}

// The named group must not hold on to a caller's copy of its set.
func TestGroupOfACopiedSet(t *testing.T) {
	var set params.Set
	keystest.WantError(t, "the name", set.UnmarshalText([]byte("cyclotomic7-13e29")), nil)
	if g := keystest.Must(group.FromParams(&set)); g.Params() != keystest.Must(params.ByName(set.ID())) {
		t.Error("the group holds the copy")
	}
}
