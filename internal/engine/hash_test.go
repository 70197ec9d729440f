package engine

import (
	"encoding/binary"
	"math/big"
	"slices"
	"testing"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/uniform"
	"github.com/etajac/etajac/internal/engine/vm"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
	"github.com/etajac/etajac/params"
)

// modelHash follows docs/formats.md on package hec, for a prime field. It finds
// ordinates by search, and also returns how many candidates it took.
func modelHash(t *testing.T, curve *hec.Curve, seed *[SeedSize]byte, cofactor *big.Int) (d hec.Divisor, taken int) {
	k := curve.Field()
	size := (k.Order().BitLen()+128+7)/8 + 1
	d, block := curve.Identity(), make([]byte, 8*size)
	for found := 0; found < 2*curve.Genus(); taken++ {
		uniform.Expand(block, binary.BigEndian.AppendUint32(seed[:], uint32(taken/8)), []byte("etajac-v1:candidates"), nil)
		candidate := block[taken%8*size:][:size]
		slices.Reverse(candidate)
		n := new(big.Int).SetBytes(candidate[1:])
		x := k.FromInt64(n.Mod(n, k.Order()).Int64())
		i := slices.IndexFunc(tinycurves.Elements(k), func(y field.Element) bool {
			return y.Mul(y).Equal(curve.F().Eval(x)) && (y.IsZero() || y.Int().Bit(0) == uint(candidate[0]&1))
		})
		if i < 0 {
			continue
		}
		p, err := curve.NewDivisor(k.NewPoly(x.Neg(), k.One()), k.NewPoly(k.FromInt64(int64(i))))
		if err != nil {
			t.Fatal(err)
		}
		d, found = d.Add(p), found+1
	}
	return d.ScalarMultVarTime(cofactor), taken
}

// Here points repeat and the fast formulas often fail.
func TestHashIsTheModelsOnTinyCurves(t *testing.T) {
	for _, name := range []string{"cyclotomic5-F11-tau7-t1", "mestre5-F7-s2-t1", "artin-schreier5-F5-t1", "mestre7-F7-s2-t3"} {
		c := tinycurves.Named(name)
		configs, _ := tinyGroups(c, c.Classes())
		cfg, longest := configs[0], 0
		groups := []*Group{mustGroup(t, cfg), onPortableLanes(t, cfg, 4), onPortableLanes(t, cfg, 8)}
		for i := range 60 {
			seed, g := &[SeedSize]byte{byte(i)}, groups[i%len(groups)]
			want, taken := modelHash(t, c.Eta.Curve(), seed, cfg.Cofactor)
			longest = max(longest, taken)
			for _, secrecy := range []Secrecy{Secret, Public} {
				z := g.c.newClass()
				if g.Hash(z, seed, secrecy); !g.is(z, want) {
					t.Fatalf("%s, %d lanes: seed %d with public = %v is not %v", name, g.Lanes(), i, secrecy, want)
				}
			}
		}
		if longest <= candidatesPerBlock {
			t.Errorf("%s: no seed needed a second block", name)
		}
	}
}

// A fast formula that always failed would go unseen behind the complete law.
func TestFastHashHoldsOnNamedSets(t *testing.T) {
	w := vm.Acquire()
	defer w.Release()
	for _, name := range params.Names() {
		g := sharedGroup(t, name)
		a, z, want := g.findAbscissas(w, &[SeedSize]byte{1}, Public), g.c.newClass(), g.c.newClass()
		g.sumPoints(w, want, a, g.cofactor)
		if !g.c.sumPointsFast(w, z, a, g.cofactor) || g.Equal(z, want) != 1 {
			t.Errorf("%s: the fast formulas fail, or differ from the complete law", name)
		}
	}
}

// candidateCounter is a field that counts the integers that enter it.
type candidateCounter struct {
	arith.Field
	count int
}

func (c *candidateCounter) SetInt(z, n []uint64) { c.count++; c.Field.SetInt(z, n) }

// Too few candidates give the right element, so only a count can show that a
// secret seed would need more of them with probability 2^-64 or above.
func TestSecretHashTestsEnoughCandidates(t *testing.T) {
	for _, name := range []string{"mestre5-p127", "mestre7-7e37"} {
		cfg := namedConfig(t, name)
		b := chooseBackend(cfg.Eta.Curve().Field(), cfg.ID, cfg.Features)
		counter := &candidateCounter{Field: b.single}
		b.single, b.vector = counter, nil
		g := groupOn(t, cfg, b)
		tested := func(seed byte, secrecy Secrecy) int {
			counter.count = 0
			g.Hash(g.c.newClass(), &[SeedSize]byte{seed}, secrecy)
			return counter.count
		}
		tested(0, Secret) // loads the formulas' constants
		n, tooFew := tested(1, Secret), new(big.Int)
		for good := range 2 * g.c.genus {
			tooFew.Add(tooFew, new(big.Int).Binomial(int64(n), int64(good)))
		}
		if tooFew.BitLen() > n-64 {
			t.Errorf("%s: %d candidates fall short with probability about 2^%d", name, n, tooFew.BitLen()-n)
		}
		if other, public := tested(2, Secret), tested(2, Public); other != n || public > n/2 {
			t.Errorf("%s: %d and %d candidates for secret seeds, and %d for a public one", name, n, other, public)
		}
	}
}
