package group

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/glv"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/testkit"
)

// model returns p as a class of the general layer, which has Cantor's algorithm.
func model(p *Element) hec.Divisor {
	return must(encoding.Decode(p.g.Params().Endomorphism().Curve(), p.BytesUncompressed()))
}

// multipliers returns every way to compute [k]G.
func multipliers(g *Group) map[string]func(k *Scalar) *Element {
	generator, zero := g.NewGenerator(), g.NewScalar()
	return map[string]func(k *Scalar) *Element{
		"ScalarMult":     func(k *Scalar) *Element { return new(Element).ScalarMult(k, generator) },
		"ScalarBaseMult": func(k *Scalar) *Element { return new(Element).ScalarBaseMult(k) },
		"VarTimeDoubleScalarBaseMult": func(k *Scalar) *Element {
			return new(Element).VarTimeDoubleScalarBaseMult(zero, generator, k)
		},
	}
}

func TestScalarsAroundPowersOfTwo(t *testing.T) {
	onNamedSets(t, func(t *testing.T, g *Group) {
		step, ways, one := 1, multipliers(g), model(g.NewGenerator())
		if !testkit.Long() {
			step = 31
		}
		power := one
		for i := range g.Order().BitLen() {
			for j, k := range around(g, 1, new(big.Int).Lsh(big.NewInt(1), uint(i))) {
				if i%step != 0 {
					break
				}
				want := encoding.Uncompressed([]hec.Divisor{power.Sub(one), power, power.Add(one)}[j])
				for name, multiply := range ways {
					expect(t, fmt.Sprint(name, " by ", k), multiply(g.NewScalar().SetBigIntVarTime(k)), want)
				}
			}
			power = power.Double()
		}
	})
}

// The corners of the lattice's cell, with every pattern of signs, are the
// scalars whose parts are largest.
func TestScalarsAroundZeroLambdaAndTheCorners(t *testing.T) {
	onNamedSets(t, func(t *testing.T, g *Group) {
		n, lambda, genus := g.Order(), g.Params().Lambda(), g.Params().Genus()
		centres := []*big.Int{n, lambda, new(big.Int).Neg(lambda), new(big.Int).Mul(lambda, lambda)}
		basis := must(glv.NewLattice(n, lambda, genus)).Basis()
		for signs := range 1 << genus {
			k := new(big.Int)
			for i := genus - 1; i >= 0; i-- {
				part := new(big.Int)
				for j, vector := range basis {
					part.Add(part, new(big.Int).Mul(vector[i], big.NewInt(int64(1-signs>>j&1*2))))
				}
				k.Mul(k, lambda).Add(k, part.Rsh(part, 1))
			}
			centres = append(centres, k)
		}
		if !testkit.Long() {
			centres = []*big.Int{n, centres[len(centres)-1]}
		}
		ways, one := multipliers(g), model(g.NewGenerator())
		for _, centre := range centres {
			ks := around(g, 3, centre)
			want := one.ScalarMultVarTime(ks[0])
			for _, k := range ks {
				for name, multiply := range ways {
					expect(t, fmt.Sprint(name, " by ", k), multiply(g.NewScalar().SetBigIntVarTime(k)), encoding.Uncompressed(want))
				}
				want = want.Add(one)
			}
		}
	})
}

// someTerms returns scalars, elements and the elements' logarithms. Some terms
// are zero, the identity, repeated or opposite.
func someTerms(g *Group, count int) (scalars, logs []*Scalar, elements []*Element) {
	step := g.HashToScalar(nil, []byte("step"))
	log, p, stride := g.NewScalar(), g.NewIdentity(), new(Element).ScalarBaseMult(step)
	for i := range count {
		k := g.HashToScalar(fmt.Append(nil, i), nil)
		switch i % 7 {
		case 0: // the identity at first, later the last element again
		case 2:
			log, p, k = new(Scalar).Negate(log), new(Element).Negate(p), scalars[i-1]
		case 3:
			k = g.NewScalar()
			fallthrough
		default:
			log, p = new(Scalar).Add(log, step), new(Element).Add(p, stride)
			step.Add(step, step)
			stride.Double(stride)
		}
		scalars, logs, elements = append(scalars, k), append(logs, log), append(elements, p)
	}
	return scalars, logs, elements
}

func checkSums(t *testing.T, g *Group, counts ...int) {
	for _, count := range counts {
		scalars, logs, elements := someTerms(g, count)
		log := g.NewScalar()
		for i, k := range scalars {
			log.MultiplyAdd(k, logs[i], log)
		}
		want := new(Element).ScalarBaseMult(log).BytesUncompressed()
		expect(t, fmt.Sprint("VarTimeMultiScalarMult of ", count), g.NewGenerator().VarTimeMultiScalarMult(scalars, elements), want)
		if count < 100 {
			expect(t, fmt.Sprint("MultiScalarMult of ", count), g.NewGenerator().MultiScalarMult(scalars, elements), want)
		}
	}
}

func TestMultiScalarMult(t *testing.T) {
	onNamedSets(t, func(t *testing.T, g *Group) { checkSums(t, g, 0, 1, 3, 33) })
	if testkit.Long() {
		checkSums(t, Default(), 31, 32, 64, 65, 1000, 8200)
	}
}

func TestBatchesOfEveryLength(t *testing.T) {
	for _, g := range []*Group{Default(), K127()} {
		t.Run(g.ID(), func(t *testing.T) { checkBatches(t, g) })
	}
}

func checkBatches(t *testing.T, g *Group) {
	for count := range 2*g.BatchSize() + 4 {
		scalars, logs, elements := someTerms(g, count)
		products, sums := make([]*Element, count), make([]*Element, count)
		for i, p := range elements {
			products[i], sums[i] = new(Element).Set(p), new(Element)
		}
		g.ScalarMultBatch(products, scalars, products)
		g.VarTimeDoubleScalarBaseMultBatch(sums, scalars, elements, logs)
		for i, k := range scalars {
			log := new(Scalar).Multiply(k, logs[i])
			expect(t, "ScalarMultBatch", products[i], new(Element).ScalarBaseMult(log).BytesUncompressed())
			expect(t, "VarTimeDoubleScalarBaseMultBatch", sums[i], new(Element).ScalarBaseMult(log.Add(log, logs[i])).BytesUncompressed())
		}
	}
}
