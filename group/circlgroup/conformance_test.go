package circlgroup_test

import (
	"crypto/elliptic"
	"maps"
	"runtime"
	"testing"

	circl "github.com/cloudflare/circl/group"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/group/circlgroup"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/params"
)

// conform holds s to every rule. An exception names a rule that s is known to
// break, and is an error if s keeps that rule.
func conform(t *testing.T, s subject, exceptions map[string]string) {
	unused := maps.Clone(exceptions)
	for _, r := range rules() {
		reason, excepted := exceptions[r.name]
		delete(unused, r.name)
		switch breach := r.breach(s); {
		case breach != nil && !excepted:
			t.Errorf("%s: %v", r.name, breach)
		case breach == nil && excepted:
			t.Errorf("%s: the rule holds, but is excepted because %s", r.name, reason)
		case excepted:
			t.Logf("%s: %s (%v)", r.name, reason, breach)
		}
	}
	for name := range unused {
		t.Errorf("no rule is called %q", name)
	}
}

// setNames is two sets unless tests are long, since no line of the adapter depends on the set.
func setNames() []string {
	if !testkit.Long() {
		return []string{"mestre5-p127", "mestre5-k127"}
	}
	return params.Names()
}

func eachSet(t *testing.T, test func(*testing.T, *group.Group)) {
	for _, name := range setNames() {
		t.Run(name, func(t *testing.T) { test(t, must(group.ByName(name))) })
	}
}

func TestOurGroupsConform(t *testing.T) {
	eachSet(t, func(t *testing.T, g *group.Group) {
		strangers := []circl.Group{circl.Ristretto255, circl.P256}
		for _, name := range params.Names() {
			if name != g.ID() {
				strangers = append(strangers, circlgroup.New(must(group.ByName(name))))
			}
		}
		conform(t, subject{Group: circlgroup.New(g), order: g.Order(), strangers: strangers}, nil)
	})
}

func edSubject(g circl.Group) subject {
	return subject{Group: g, order: edOrder(), strangers: []circl.Group{circl.Ristretto255}}
}

func TestEdwards25519Conforms(t *testing.T) { conform(t, edSubject(edGroup{}), nil) }

func TestRistretto255Conforms(t *testing.T) {
	s := subject{Group: circl.Ristretto255, order: edOrder(), strangers: []circl.Group{circl.P256}}
	const assertion, reader = "it panics with a failed type assertion", "it ignores the reader"
	conform(t, s, map[string]string{
		"element foreign type":                    assertion,
		"scalar foreign type":                     assertion,
		"multiplication refuses a foreign scalar": assertion,
		"reader is used":                          reader,
		"failed reader panics":                    reader,
		"element refusal is ErrUnmarshal":         "it passes on go-ristretto's error",
		"element refusal changes nothing":         "it decodes in place",
	})
}

func TestP256Conforms(t *testing.T) {
	if runtime.GOARCH == "386" {
		t.Skip("P-256 dereferences a nil reader, which cannot be recovered from under qemu-i386")
	}
	s := subject{Group: circl.P256, order: elliptic.P256().Params().N, bigEndian: true, strangers: []circl.Group{circl.Ristretto255, circl.P384}}
	const uncomparable = "the group's type has funcs and a slice, so == panics"
	conform(t, s, map[string]string{
		"element group compares equal":   uncomparable,
		"scalar group compares equal":    uncomparable,
		"SetBigInt keeps its argument":   "it reduces the argument in place",
		"identity has the full length":   "the identity is SEC 1's single byte",
		"fresh generator":                "the generator shares crypto/elliptic's Gx and Gy",
		"nil reader":                     "it dereferences the reader",
		"scalar refusal is ErrUnmarshal": "it makes an error of its own",
		"scalar refusal changes nothing": "it decodes in place",
	})
}
