package engine

import (
	"bytes"
	"os"
	"slices"
	"testing"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/vm"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

// tiny is a Jacobian with all its classes, as the model has them and as words.
type tiny struct {
	*Jacobian
	w       *vm.Work
	classes []hec.Divisor
	words   []Class
}

func newTiny(t *testing.T, eta formula.Endomorphism, classes []hec.Divisor) *tiny {
	j := &tiny{Jacobian: newJacobian(eta, chooseBackend(eta.Curve().Field(), "", cpufeature.Available())), w: vm.Acquire(), classes: classes}
	t.Cleanup(j.w.Release)
	for _, d := range classes {
		x := j.c.newClass()
		if err := j.decode(j.w, x, encoding.Uncompressed(d)); err != nil {
			t.Fatalf("decoding %v: %v", d, err)
		}
		j.words = append(j.words, x)
	}
	return j
}

func onTinyCurves(t *testing.T, test func(t *testing.T, c tinycurves.Curve, j *tiny)) {
	for _, c := range tinycurves.All() {
		if !testkit.Long() && c.Order > 120 {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			j := newTiny(t, c.Eta, c.Classes())
			if len(j.classes) != c.Order {
				t.Fatalf("%d classes, but counting points gives %d", len(j.classes), c.Order)
			}
			test(t, c, j)
		})
	}
}

func (j *Jacobian) is(x Class, want hec.Divisor) bool {
	got := make([]byte, j.UncompressedSize())
	j.Encode(got, x)
	// Encode does not read u's top coefficient, which must be 1.
	top, one := make([]uint64, j.q.Limbs()), make([]uint64, j.q.Limbs())
	j.c.Int(top, j.c.u(x, want.U().Degree()))
	one[0] = 1
	return bytes.Equal(got, encoding.Uncompressed(want)) && slices.Equal(top, one)
}

// rowStep returns 1, for every pair, unless the group is large and
// ETAJAC_EXHAUSTIVE is not set. All pairs of all curves take minutes.
func rowStep(order int) int {
	if os.Getenv("ETAJAC_EXHAUSTIVE") != "" || order <= 310 && testkit.Long() {
		return 1
	}
	return 1 + order*order/3000
}

// checkSums adds each pair once, and alternates which operand comes first.
// These fields have one form for each element, so words can be compared.
func (j *tiny) checkSums(t *testing.T, step int) {
	words := map[string]Class{}
	for i, d := range j.classes {
		words[string(encoding.Uncompressed(d))] = j.words[i]
	}
	z := j.c.newClass()
	for a := len(j.classes) - 1; a >= 0; a -= step {
		for b := range a + 1 {
			p, q := a, b
			if b/2%2 == 1 {
				p, q = b, a
			}
			want := j.classes[p].Add(j.classes[q])
			if j.Add(z, j.words[p], j.words[q]); !slices.Equal(z.words, words[string(encoding.Uncompressed(want))].words) {
				t.Fatalf("%v + %v is not %v", j.classes[p], j.classes[q], want)
			}
		}
	}
}

func TestCompleteLawIsCantors(t *testing.T) {
	onTinyCurves(t, func(t *testing.T, c tinycurves.Curve, j *tiny) { j.checkSums(t, rowStep(c.Order)) })
}

type withoutEta struct{ curve *hec.Curve }

func (c withoutEta) Curve() *hec.Curve                 { return c.curve }
func (withoutEta) Correspondence() endo.Correspondence { return endo.Correspondence{} }

// Many pairs on this curve share a point or a point's negative.
func TestSharedPointsOverF37(t *testing.T) {
	t.Parallel()
	k := tinycurves.Field(37)
	n := k.FromInt64
	curve, err := hec.NewCurve(k.NewPoly(n(0), n(33), n(15), n(13), n(12), n(1)))
	if err != nil {
		t.Fatal(err)
	}
	j := newTiny(t, withoutEta{curve}, tinycurves.Classes(curve))
	j.checkSums(t, rowStep(len(j.classes)))
}

func TestEtaOnEveryClass(t *testing.T) {
	onTinyCurves(t, func(t *testing.T, c tinycurves.Curve, j *tiny) {
		take := func() Class { return j.c.newClass() }
		image, sum, other := take(), take(), take()
		for i, x := range j.words {
			if j.Eta(image, x); !j.is(image, c.Eta.Apply(j.classes[i])) {
				t.Fatalf("eta(%v) differs from the paper's algorithm", j.classes[i])
			}

			y := j.words[(7*i+3)%c.Order]
			j.Add(sum, x, y)
			j.Eta(sum, sum)
			j.Eta(other, y)
			if j.Add(other, other, image); j.Equal(sum, other) != 1 {
				t.Fatalf("eta is not additive at %v", j.classes[i])
			}

			sum.Set(j.Identity())
			for _, coefficient := range slices.Backward(endo.MinimalPolynomial(2*c.Genus + 1)) {
				j.Eta(sum, sum)
				for range coefficient.Int64() {
					j.Add(sum, sum, x)
				}
				for range -coefficient.Int64() {
					j.Subtract(sum, sum, x)
				}
			}
			if j.IsIdentity(sum) != 1 {
				t.Fatalf("eta's minimal polynomial does not kill %v", j.classes[i])
			}
		}
	})
}

// A fast formula is right or says that it failed, and Unmask fails only on
// operands that share a root without being opposite.
func TestFastFormulasAreRightOrFail(t *testing.T) {
	onTinyCurves(t, func(t *testing.T, curve tinycurves.Curve, j *tiny) {
		c, w := j.c, j.w
		result, class := c.takePoint(w), c.takeClass(w)
		successes := map[formula.ID]int{}
		try := func(id formula.ID, a, b []uint64, want hec.Divisor) bool {
			if c.kernels[id](w, result.words, a, b); c.failed(result) != 0 {
				return false
			}
			if c.lower(w, class, result); !j.is(class, want) {
				t.Fatalf("%v does not give %v, and does not fail", id, want)
			}
			successes[id]++
			return true
		}

		// Doubles serve as operands too, since their Z and W are not 1.
		var points []point
		var values []hec.Divisor
		for i, d := range j.classes {
			if ok := try(formula.Lift, j.words[i].words, nil, d); ok != (d.U().Degree() == c.genus) {
				t.Fatalf("Lift(%v): success is %v", d, ok)
			} else if !ok {
				continue
			}
			lifted := point{slices.Clone(result.words)}
			points, values = append(points, lifted), append(values, d)
			if try(formula.Double, lifted.words, nil, d.Double()) {
				points, values = append(points, point{slices.Clone(result.words)}), append(values, d.Double())
			}
			try(formula.FastEta, j.words[i].words, nil, curve.Eta.Apply(d))
		}

		operand := c.takeSignedEntry(w)
		for b := 0; b < len(points); b += 1 + len(points)*len(points)/1000 {
			c.toEntries(w, only(c.entryOf(operand)), only(points[b]))
			for a, p := range points {
				sum := values[a].Add(values[b])
				try(formula.Add, p.words, points[b].words, sum)
				*c.negatedLanes(operand) = 0
				try(formula.AddEntry, p.words, operand.words, sum)
				*c.negatedLanes(operand) = 1
				try(formula.AddEntry, p.words, operand.words, values[a].Sub(values[b]))
				try(formula.DoubleAddEntry, p.words, operand.words, values[a].Double().Sub(values[b]))

				failed := c.unmask(w, class, p, c.entryOf(operand)) != 0
				shared := values[a].U().GCD(values[b].U()).Degree() > 0
				if failed != (shared && !sum.IsIdentity()) || !failed && !j.is(class, sum) {
					t.Fatalf("Unmask(%v, %v): failed is %v", values[a], values[b], failed)
				}
			}
		}
		for _, id := range []formula.ID{formula.Double, formula.Add, formula.AddEntry, formula.DoubleAddEntry, formula.FastEta} {
			if successes[id] == 0 {
				t.Errorf("%v never succeeded", id)
			}
		}
	})
}

func TestDecoderAcceptsExactlyWhatTheEncoderWrites(t *testing.T) {
	onTinyCurves(t, func(t *testing.T, c tinycurves.Curve, j *tiny) {
		written := map[string]hec.Divisor{}
		for i, d := range j.classes {
			for _, want := range [][]byte{encoding.Bytes(d), encoding.Uncompressed(d)} {
				got := make([]byte, len(want))
				if j.Encode(got, j.words[i]); !bytes.Equal(got, want) {
					t.Fatalf("%v encodes as %x, want %x", d, got, want)
				}
				written[string(got)] = d
			}
		}
		class := j.c.newClass()
		check := func(b []byte) {
			d, valid := written[string(b)]
			if err := j.decode(j.w, class, b); valid != (err == nil) || valid && !j.is(class, d) {
				t.Fatalf("decoding %x: error %v, but written is %v", b, err, valid)
			}
		}
		// every calls check on each string whose bytes are below the limit.
		var every func(b []byte, from, limit int)
		every = func(b []byte, from, limit int) {
			if from == len(b) {
				check(b)
				return
			}
			for value := range limit {
				b[from] = byte(value)
				every(b, from+1, limit)
			}
		}
		if c.Genus == 2 {
			every(make([]byte, j.Size()), 0, 256)
		}
		q := int(c.Eta.Curve().Field().Order().Int64())
		if c.Genus == 2 || rowStep(c.Order) == 1 {
			every(make([]byte, j.UncompressedSize()), 0, q+2)
		}
		for valid := range written {
			for i := range len(valid) {
				for _, change := range []byte{1, byte(q), 128, 255} {
					b := []byte(valid)
					b[i] += change
					check(b)
				}
			}
		}
	})
}
