package group

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/etajac/etajac/internal/testkit"
)

// elementMethods lists every method that sets an element from others.
var elementMethods = map[string]func(v, p, q *Element, k *Scalar) *Element{
	"Set":            func(v, p, _ *Element, _ *Scalar) *Element { return v.Set(p) },
	"Add":            func(v, p, q *Element, _ *Scalar) *Element { return v.Add(p, q) },
	"Subtract":       func(v, p, q *Element, _ *Scalar) *Element { return v.Subtract(p, q) },
	"Double":         func(v, p, _ *Element, _ *Scalar) *Element { return v.Double(p) },
	"Negate":         func(v, p, _ *Element, _ *Scalar) *Element { return v.Negate(p) },
	"Eta":            func(v, p, _ *Element, _ *Scalar) *Element { return v.Eta(p) },
	"Select":         func(v, p, q *Element, _ *Scalar) *Element { return v.Select(p, q, 0) },
	"ScalarMult":     func(v, p, _ *Element, k *Scalar) *Element { return v.ScalarMult(k, p) },
	"ScalarBaseMult": func(v, _, _ *Element, k *Scalar) *Element { return v.ScalarBaseMult(k) },
	"VarTimeDoubleScalarBaseMult": func(v, p, _ *Element, k *Scalar) *Element {
		return v.VarTimeDoubleScalarBaseMult(k, p, k)
	},
	"MultiScalarMult": func(v, p, q *Element, k *Scalar) *Element {
		return v.MultiScalarMult([]*Scalar{k, k}, []*Element{p, q})
	},
	"VarTimeMultiScalarMult": func(v, p, q *Element, k *Scalar) *Element {
		return v.VarTimeMultiScalarMult([]*Scalar{k, k}, []*Element{p, q})
	},
}

var scalarMethods = map[string]func(s, x, y *Scalar) *Scalar{
	"Set":         func(s, x, _ *Scalar) *Scalar { return s.Set(x) },
	"Add":         (*Scalar).Add,
	"Subtract":    (*Scalar).Subtract,
	"Multiply":    (*Scalar).Multiply,
	"MultiplyAdd": func(s, x, y *Scalar) *Scalar { return s.MultiplyAdd(x, x, y) },
	"Negate":      func(s, x, _ *Scalar) *Scalar { return s.Negate(x) },
	"Invert":      func(s, x, _ *Scalar) *Scalar { return s.Invert(x) },
	"Select":      func(s, x, y *Scalar) *Scalar { return s.Select(x, y, 0) },
}

// checkReceivers tries a method with a zero, dirty, foreign and aliased
// receiver. Each is a copy by assignment, whose original must not change.
func checkReceivers[T Element | Scalar](t *testing.T, name string, x, y, foreign T, encode func(*T) []byte, method func(z, x, y *T) *T) {
	show := func(values ...T) (text string) {
		for i := range values {
			text += fmt.Sprintf("%x ", encode(&values[i]))
		}
		return text
	}
	before, want := show(x, y, foreign), show(*method(new(T), &x, &y))
	for receiver := range 4 {
		v := [4]T{x, y, x, foreign}
		if got := method(&v[receiver], &v[0], &v[1]); got != &v[receiver] || show(*got) != want {
			t.Errorf("%s is wrong with receiver %d", name, receiver)
		}
	}
	if all := x; show(*method(&all, &all, &all)) != show(*method(new(T), &x, &x)) {
		t.Errorf("%s is wrong with everything aliased", name)
	}
	if show(x, y, foreign) != before {
		t.Errorf("%s changed an argument, or a value that was copied", name)
	}
}

func TestReceivers(t *testing.T) {
	groups := []*Group{Default(), must(ByName("as7-7e37"))}
	if testkit.Long() {
		groups = append(groups, customGroup("largest-prime")) // too large to be stored inline
	}
	for i, g := range groups {
		other := groups[(i+1)%len(groups)]
		k, l := g.NewScalar().SetUint64(77), g.HashToScalar(nil, nil)
		p, q := g.NewGenerator(), new(Element).Double(g.NewGenerator())
		for name, method := range elementMethods {
			if i == 2 && strings.HasSuffix(name, "Mult") && name != "ScalarMult" {
				continue
			}
			checkReceivers(t, g.Name()+": "+name, *p, *q, *other.NewGenerator(), (*Element).Bytes,
				func(v, p, q *Element) *Element { return method(v, p, q, k) })
		}
		for name, method := range scalarMethods {
			checkReceivers(t, g.Name()+": "+name, *k, *l, *other.HashToScalar(nil, nil), (*Scalar).Bytes, method)
		}
	}
}

func TestMisusePanicsClearly(t *testing.T) {
	g, h := Default(), must(ByName("cyclotomic5-p129"))
	p, k := g.NewGenerator(), g.NewScalar()
	panics := func(name, want string, f func()) {
		t.Helper()
		defer func() {
			if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
				t.Errorf("%s: panic %q, want %q", name, got, want)
			}
		}()
		f()
	}
	const zero, mixed = "uninitialised", "two different groups"
	for name, method := range elementMethods {
		panics(name, zero, func() { method(g.NewIdentity(), new(Element), p, new(Scalar)) })
	}
	for name, method := range scalarMethods {
		panics(name, zero, func() { method(g.NewScalar(), new(Scalar), k) })
	}
	for _, name := range []string{"Add", "Subtract", "Select", "ScalarMult", "VarTimeDoubleScalarBaseMult", "MultiScalarMult", "VarTimeMultiScalarMult"} {
		panics(name, mixed, func() { elementMethods[name](p, p, h.NewGenerator(), h.NewScalar()) })
	}
	for _, name := range []string{"Add", "Subtract", "Multiply", "MultiplyAdd", "Select"} {
		panics(name, mixed, func() { scalarMethods[name](k, k, h.NewScalar()) })
	}
	panics("Equal", mixed, func() { p.Equal(h.NewGenerator()) })
	panics("Scalar.Equal", mixed, func() { k.Equal(h.NewScalar()) })
	panics("TableMult", mixed, func() { p.TableMult(h.NewScalar(), NewTable(p)) })
	panics("TableMult", zero, func() { p.TableMult(k, new(Table)) })
	panics("ScalarMultBatch", mixed, func() { h.ScalarMultBatch([]*Element{p}, []*Scalar{k}, []*Element{p}) })
	panics("Bytes", zero, func() { new(Element).Bytes() })
	panics("MultiScalarMult", "lengths", func() { p.MultiScalarMult(nil, []*Element{p}) })
	panics("Select", "0 or 1", func() { p.Select(p, p, 2) })
	if p.Equal(g.NewGenerator()) != 1 {
		t.Error("a call that panicked changed its receiver")
	}

	_, errElement := new(Element).SetBytes(p.Bytes())
	_, errScalar := new(Scalar).SetCanonicalBytes(k.Bytes())
	if !errors.Is(errElement, ErrNoGroup) || !errors.Is(errScalar, ErrNoGroup) {
		t.Errorf("decoding into zero values: %v and %v", errElement, errScalar)
	}
}
