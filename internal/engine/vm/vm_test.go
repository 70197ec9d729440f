package vm

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/arith/extension"
	"github.com/etajac/etajac/internal/engine/arith/prime"
	"github.com/etajac/etajac/internal/engine/arith/smallchar"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
	"github.com/etajac/etajac/params"
)

func (m *Machine) element(t *testing.T, x []uint64) field.Element {
	t.Helper()
	n := make([]uint64, limbs.Count(m.model.Order().BitLen()))
	m.Int(n, x)
	c, err := m.model.FromInt(limbs.ToBig(n))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func (m *Machine) checkInverseAndRoot(t *testing.T, c field.Element, square bool) {
	t.Helper()
	w := Acquire()
	defer w.Release()
	x, z := m.Constant(c), m.Constant(c)
	if m.Invert(w, z, z); !m.element(t, z).Equal(c.Inverse()) {
		t.Errorf("%T of %v: 1/%v is not %v", m.Field, m.model, c, m.element(t, z))
	}
	if (m.IsSquare(w, x)&1 == 1) != square {
		t.Errorf("%T of %v: IsSquare(%v) is wrong", m.Field, m.model, c)
	}
	m.InvSqrt(w, x, x)
	if root := m.element(t, x); square && !root.Mul(root).Equal(c.Inverse()) {
		t.Errorf("%T of %v: InvSqrt(%v) is not %v", m.Field, m.model, c, root)
	}
}

func smallMachine(t *testing.T, k *field.Field, path cpufeature.Set) *Machine {
	t.Helper()
	f, ok := smallchar.New(k.Characteristic(), k.Modulus(), path)
	if !ok {
		t.Fatalf("%v is refused", k)
	}
	return New(f, k)
}

// The fields have q - 1 divisible by 2, 4, 8, 16 and 256, and even degrees too.
func TestInversesAndRootsOnWholeFields(t *testing.T) {
	for _, k := range []*field.Field{
		tinycurves.Field(3), tinycurves.Field(13), tinycurves.Field(257),
		tinycurves.Field(3, 1, 0, 1), tinycurves.Field(7, 1, 0, 1), tinycurves.Field(5, 1, 1, 0, 1),
		tinycurves.Field(3, 1, 2, 0, 0, 0, 1), tinycurves.Field(3, 2, 0, 1, 0, 0, 0, 0, 1),
		tinycurves.Field(13, 2, 0, 0, 1), tinycurves.Field(17, 3, 1, 0, 1),
	} {
		var machines []*Machine
		if p := k.Characteristic(); k.Degree() == 1 {
			machines = []*Machine{New(prime.New(p), k)}
		} else {
			machines = []*Machine{New(extension.New(p, k.Modulus()), k), smallMachine(t, k, 0)}
		}
		all, squares := tinycurves.Elements(k), map[string]bool{}
		for _, r := range all {
			squares[r.Mul(r).String()] = true
		}
		for _, m := range machines {
			for _, c := range all {
				m.checkInverseAndRoot(t, c, squares[c.String()])
			}
		}
	}
}

// eachNamedExtension calls run for each named set over an extension, on each path.
func eachNamedExtension(t *testing.T, run func(t *testing.T, set *params.Set, m *Machine, rng *rand.ChaCha8)) {
	for _, name := range params.Names() {
		set, err := params.ByName(name)
		if err != nil {
			t.Fatal(err)
		}
		k, last := set.Endomorphism().Curve().Field(), ""
		if k.Degree() == 1 {
			continue
		}
		for _, path := range cpufeature.Paths() {
			m := smallMachine(t, k, path)
			if kind := fmt.Sprintf("%T", m.Field); kind != last {
				last = kind
				t.Run(name+"/"+path.String(), func(t *testing.T) { run(t, set, m, rand.NewChaCha8([32]byte{})) })
			}
		}
	}
}

func random(t *testing.T, k *field.Field, rng io.Reader) field.Element {
	t.Helper()
	c, err := k.Random(rng)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestInversesAndRootsOnNamedExtensions(t *testing.T) {
	eachNamedExtension(t, func(t *testing.T, _ *params.Set, m *Machine, rng *rand.ChaCha8) {
		if m.norms == nil {
			t.Fatal("Frobenius is not used")
		}
		for i := range int64(8) {
			for _, c := range []field.Element{m.model.FromInt64(i), random(t, m.model, rng)} {
				m.checkInverseAndRoot(t, c, c.IsSquare())
			}
		}
	})
}

func TestReleaseWipesEveryBuffer(t *testing.T) {
	w := Acquire()
	var taken [][]uint64
	for _, n := range []int{3, 5000, 1 << 18, 7} {
		x := w.Take(n)
		for i := range x {
			x[i] = 1
		}
		taken = append(taken, x)
	}
	w.Rewind(0)
	w.Release()
	for _, x := range taken {
		if slices.Max(x) != 0 {
			t.Errorf("%d words survive Release", len(x))
		}
	}
}
