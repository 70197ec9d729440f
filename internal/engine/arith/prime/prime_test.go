package prime_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/etajac/etajac/internal/engine/arith/prime"
	"github.com/etajac/etajac/internal/testkit/arithtest"
)

// eachPrime calls run on primes 2^bits + offset from both ends of a limb.
func eachPrime(run func(name string, p *big.Int)) {
	for _, c := range []struct{ bits, offset int64 }{
		{1, 1}, {5, -1}, {64, -59}, {64, 13}, {127, -1}, {128, 573}, {192, 133}, {255, -19}, {256, -189}, {521, -1},
	} {
		p := new(big.Int).Lsh(big.NewInt(1), uint(c.bits))
		run(fmt.Sprintf("2^%d%+d", c.bits, c.offset), p.Add(p, big.NewInt(c.offset)))
	}
}

func TestConformance(t *testing.T) {
	eachPrime(func(name string, p *big.Int) {
		t.Run(name, func(t *testing.T) { arithtest.Run(t, prime.New(p), p, nil) })
	})
}

func BenchmarkField(b *testing.B) {
	eachPrime(func(name string, p *big.Int) {
		b.Run(name, func(b *testing.B) { arithtest.Benchmark(b, prime.New(p), p, nil) })
	})
}
