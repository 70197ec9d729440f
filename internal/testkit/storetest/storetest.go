// Package storetest holds an encoder to one rule: a value either comes back
// equal, or fails when it is written.
package storetest

import (
	"reflect"
	"testing"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/group/circlgroup"
	"github.com/etajac/etajac/hybrid"
	"github.com/etajac/etajac/hybrid/agehybrid"
	"github.com/etajac/etajac/hybrid/circlhybrid"
	"github.com/etajac/etajac/internal/testkit/keystest"
	"github.com/etajac/etajac/kex"
	"github.com/etajac/etajac/kex/circlkem"
	"github.com/etajac/etajac/params"
	"github.com/etajac/etajac/sign"
	"github.com/etajac/etajac/sign/circlsign"
)

// Codec is an encoding library.
type Codec struct {
	Format    string // "json", "xml", "gob", "yaml" or "toml"
	Marshal   func(any) ([]byte, error)
	Unmarshal func([]byte, any) error
}

// Run stores every kind of value with c, in every way that a struct can hold it.
func Run(t *testing.T, c Codec) {
	g, custom := group.K127(), keystest.Custom(t, "tiny-f5")
	agreeing, signing := keystest.Must(kex.GenerateKey(g, nil)), keystest.Must(sign.GenerateKey(g, nil))
	combined, identity := keystest.Must(hybrid.GenerateKey(g, nil)), keystest.Must(agehybrid.GenerateIdentity())
	sameRecipient := func(a, b *agehybrid.Recipient) bool { return a.String() == b.String() }
	sameSet := func(a, b *params.Set) bool { return a.ID() == b.ID() && a.Order().Cmp(b.Order()) == 0 }
	sameElement := func(a, b *group.Element) bool { return a.Group().Equal(b.Group()) && a.Equal(b) == 1 }
	sameGroup := func(a, b *group.Group) bool { return a.Equal(b) && sameElement(a.NewGenerator(), b.NewGenerator()) }

	check(t, c, agreeing.PublicKey(), true, func(a, b *kex.PublicKey) bool { return a.Equal(b) })
	check(t, c, signing.PublicKey().Precompute(), true, func(a, b *sign.PublicKey) bool { return a.Equal(b) })
	check(t, c, agreeing, c.Format != "json", func(a, b *kex.PrivateKey) bool { return a.Equal(b) })
	check(t, c, signing, c.Format != "json", func(a, b *sign.PrivateKey) bool { return a.Equal(b) })
	check(t, c, combined.PublicKey(), true, func(a, b *hybrid.PublicKey) bool { return a.Equal(b) })
	check(t, c, combined, c.Format != "json", func(a, b *hybrid.PrivateKey) bool { return a.Equal(b) })
	check(t, c, identity.Recipient(), true, sameRecipient)
	check(t, c, identity, c.Format != "json" && c.Format != "gob", func(a, b *agehybrid.Identity) bool { return sameRecipient(a.Recipient(), b.Recipient()) })
	check(t, c, g.NewGenerator(), true, sameElement)
	check(t, c, keystest.Named("as7-7e37").NewIdentity(), true, sameElement)
	check(t, c, g.NewScalar().SetUint64(7), false, nil)
	check(t, c, group.NewTable(custom.NewGenerator()), false, nil)
	for _, g := range []*group.Group{g, custom} {
		check(t, c, g.Params(), true, sameSet)
		check(t, c, g, c.Format != "gob", sameGroup)
	}
	for _, value := range []any{
		keystest.Must(circlkem.FromPublicKey(agreeing.PublicKey())), keystest.Must(circlkem.FromPrivateKey(agreeing)),
		keystest.Must(circlsign.FromPublicKey(signing.PublicKey())), keystest.Must(circlsign.FromPrivateKey(signing)),
		keystest.Must(circlhybrid.FromPublicKey(combined.PublicKey())), keystest.Must(circlhybrid.FromPrivateKey(combined)),
		circlgroup.New(g).Generator(), circlgroup.New(g).NewScalar(),
	} {
		if data, err := c.Marshal(field[any]{value}); err == nil {
			t.Errorf("%T is written as %q", value, data)
		}
	}
	keepsSharedSets(t, c)
}

type field[T any] struct{ Value T }

type optional[T any] struct {
	Value T `json:",omitempty,omitzero" xml:",omitempty" yaml:",omitempty" toml:",omitempty"`
}

func check[T any](t *testing.T, c Codec, want *T, stored bool, equal func(a, b *T) bool) {
	t.Helper()
	try := func(holder any, got func(back any) *T) {
		t.Helper()
		for _, written := range []any{holder, reflect.ValueOf(holder).Elem().Interface()} {
			data, err := c.Marshal(written)
			if (err == nil) != stored {
				t.Errorf("%T is written as %q, with the error %v", written, data, err)
			} else if stored {
				back := reflect.New(reflect.TypeOf(holder).Elem()).Interface()
				if err := c.Unmarshal(data, back); err != nil || !equal(want, got(back)) {
					t.Errorf("%T does not come back from %q: %v", written, data, err)
				}
			}
		}
	}
	try(&field[T]{*want}, func(back any) *T { return &back.(*field[T]).Value })
	try(&field[*T]{want}, func(back any) *T { return back.(*field[*T]).Value })
	try(&field[[]T]{[]T{*want}}, func(back any) *T { return &back.(*field[[]T]).Value[0] })
	try(&optional[*T]{want}, func(back any) *T { return back.(*optional[*T]).Value })
	// YAML takes a struct for empty unless it has IsZero() bool, which a Scalar cannot have.
	if _, ok := any(want).(interface{ IsZero() bool }); ok || c.Format != "yaml" {
		try(&optional[T]{*want}, func(back any) *T { return &back.(*optional[T]).Value })
	}
	if c.Format != "xml" { // which has no maps
		type byName = field[map[string]T]
		try(&byName{map[string]T{"a": *want}}, func(back any) *T { return new(back.(*byName).Value["a"]) })
	}
}

// A configuration that starts at the defaults points to sets that others use.
func keepsSharedSets(t *testing.T, c Codec) {
	keepsShared(t, c, params.Default(), group.K127().Params())
	if c.Format != "gob" {
		keepsShared(t, c, group.Default(), group.K127())
	}
}

func keepsShared[T interface{ ID() string }](t *testing.T, c Codec, shared, other T) {
	id := shared.ID()
	for _, written := range []T{shared, other} {
		back := field[T]{shared}
		err := c.Unmarshal(keystest.Must(c.Marshal(field[T]{written})), &back)
		if shared.ID() != id {
			t.Fatalf("%s was overwritten", id)
		}
		if (err == nil) != (back.Value.ID() == written.ID()) {
			t.Errorf("reading %s gives %s and the error %v", written.ID(), back.Value.ID(), err)
		}
	}
}
