package smallchar

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/cpufeature"
)

// BenchmarkField calls through the interface. Each result is read eight calls
// later, except in SquareChain, where the next call reads it.
func BenchmarkField(b *testing.B) {
	for _, r := range namedFields {
		for _, path := range cpufeature.Paths() {
			f := r.on(b, path)
			rng := rand.New(rand.NewPCG(1, 2))
			var x [16][]uint64
			area := make([]uint64, len(x)*f.Words())
			for i := range x {
				x[i] = area[i*f.Words():][:f.Words()]
				copy(x[i], pack(r.random(rng), f))
			}
			run := func(op string, loop func(n int)) {
				b.Run(r.String()+"/"+path.String()+"/"+op, func(b *testing.B) { loop(b.N) })
			}
			run("Mul", func(n int) {
				for i := range n {
					f.Mul(x[i&15], x[(i+8)&15], x[(i+7)&15])
				}
			})
			run("Square", func(n int) {
				for i := range n {
					f.Square(x[i&15], x[(i+8)&15])
				}
			})
			run("SquareChain", func(n int) {
				for range n {
					f.Square(x[0], x[0])
				}
			})
			summer := f.(arith.Summer)
			file, at := make([]uint64, 3*arith.ScratchWords), arith.Offsets(arith.ScratchWords)
			sum := arith.Sum{Terms: at, Results: 2 * at}
			for products := range summer.MaxProducts() + 1 {
				sums := []arith.Sum{sum}
				run(fmt.Sprint("SumOf", products), func(n int) {
					for range n {
						summer.RunSums(file, sums)
					}
				})
				sum.X, sum.Y = sum.X<<16|at, sum.Y<<16|at
			}
			run("Add", func(n int) {
				for i := range n {
					f.Add(x[i&15], x[(i+8)&15], x[(i+7)&15])
				}
			})
			run("Sub", func(n int) {
				for i := range n {
					f.Sub(x[i&15], x[(i+8)&15], x[(i+7)&15])
				}
			})
			run("Select", func(n int) {
				for i := range n {
					f.Select(x[i&15], x[(i+8)&15], x[(i+7)&15], uint64(i))
				}
			})
		}
	}
}
