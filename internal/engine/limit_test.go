package engine

import (
	"testing"

	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/arith/p127"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/vm"
	"github.com/etajac/etajac/internal/testkit/stopwatch"
	"github.com/etajac/etajac/params"
)

// counter is a field that counts its products.
type counter struct {
	arith.Field
	products, squares int
}

func (c *counter) Mul(z, x, y []uint64) { c.products++; c.Field.Mul(z, x, y) }
func (c *counter) Square(z, x []uint64) { c.squares++; c.Field.Square(z, x) }

type p127Counter struct{ *counter }

func (c p127Counter) InvSqrt(z, x []uint64) {
	for _, step := range p127.RootChain {
		c.products, c.squares = c.products+1, c.squares+step.Squarings
	}
	c.Field.(arith.Rooter).InvSqrt(z, x)
}

// mapCounter counts a linear map as a product.
type mapCounter struct{ *counter }

func (c mapCounter) LinearMap(images []uint64) func(z, x []uint64) {
	apply := c.Field.(arith.Mapper).LinearMap(images)
	return func(z, x []uint64) { c.products++; apply(z, x) }
}

// counted returns the set's group with every formula interpreted on a counter.
func counted(b *testing.B, set *params.Set) (*Group, *counter) {
	cfg := ConfigFor(set, 0)
	cfg.ID = ""
	g, err := NewGroup(cfg)
	if err != nil {
		b.Fatal(err)
	}
	count := &counter{Field: g.c.Field}
	var f arith.Field = count
	if _, ok := count.Field.(*p127.Field); ok {
		f = p127Counter{count}
	}
	if _, ok := count.Field.(arith.Mapper); ok {
		f = mapCounter{count}
	}
	*g.c.Machine = *vm.New(f, cfg.Eta.Curve().Field())
	return g, count
}

// BenchmarkLimit reports the field products of each operation, and the time in
// which the CPU could issue their multiply instructions, reductions left out.
func BenchmarkLimit(b *testing.B) {
	for _, c := range []struct {
		set                   string
		feature               cpufeature.Set
		perProduct, perSquare float64
	}{
		{"mestre5-p127", cpufeature.MULX, 4, 3},
		{"mestre5-p127", cpufeature.IFMA, 18.0 / 8, 12.0 / 8},
		{"cyclotomic5-p129", cpufeature.MULX, 4, 4},
		{"as5-5e37", cpufeature.VNNI, 35, 23},
		{"as5-5e59", cpufeature.VNNI, 77, 52},
		{"as7-7e37", cpufeature.VNNI, 35, 23},
		{"cyclotomic7-13e29", cpufeature.VNNI, 26, 18},
		{"mestre7-7e37", cpufeature.VNNI, 35, 23},
	} {
		set, _ := params.ByName(c.set)
		g, count := counted(b, set)
		k, x, encoded := Scalar{limbs.FromBig(set.Lambda(), g.scalarLimbs)}, g.c.newClass(), make([]byte, g.Size())
		g.Encode(encoded, g.generator)
		decodeAndCombine := func(base Scalar) {
			g.Combine(x, oneTerm(k, g.mustDecode(b, encoded)), base, Secret)
		}
		for _, op := range []struct {
			name string
			run  func()
		}{
			{"agree", func() { decodeAndCombine(Scalar{}) }},
			{"verify", func() { decodeAndCombine(k) }},
			{"fixed-base", func() { g.TableMult(x, k, g.GeneratorTable()) }},
		} {
			b.Run(c.set+"/"+c.feature.String()+"/"+op.name, func(b *testing.B) {
				loop := stopwatch.MultiplierLoop(c.feature)
				if loop == nil {
					b.Skip("this CPU path lacks ", c.feature)
				}
				op.run() // builds the tables and the mask
				count.products, count.squares = 0, 0
				op.run()
				watch := stopwatch.New(loop)
				for b.Loop() {
					watch.Round()
				}
				multiplies := c.perProduct*float64(count.products) + c.perSquare*float64(count.squares)
				b.ReportMetric(multiplies*watch.Medians()[0]/stopwatch.MultipliesPerCall, "ns/op")
				b.ReportMetric(float64(count.products+count.squares), "products")
				b.ReportMetric(multiplies, "multiplies")
			})
		}
	}
}
