package main

import (
	"crypto/rand"
	"slices"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/kex"
	"github.com/etajac/etajac/sign"
)

// target is an operation to time. prepare returns one call of it, on a fixed
// secret or a random one. Both take the same steps to make, so that they lie
// alike in memory.
type target struct {
	name    string
	leaks   bool
	prepare func(fixed bool) func()
}

// secretBytes returns 1 and zeros, or random bytes.
func secretBytes(size int, fixed bool) []byte {
	b := make([]byte, size)
	if rand.Read(b); fixed {
		clear(b)
		b[0] = 1
	}
	return b
}

func targets(g *group.Group) []target {
	scalar := func(fixed bool) *group.Scalar {
		return must(g.NewScalar().SetUniformBytes(secretBytes(g.UniformSize(), fixed)))
	}
	element := func(fixed bool) *group.Element { return g.NewIdentity().ScalarBaseMult(scalar(fixed)) }
	key := func(fixed bool) *kex.PrivateKey { return must(kex.NewPrivateKey(g, scalar(fixed).Bytes())) }
	v, spare, base, msg := g.NewIdentity(), make([]byte, g.ElementSize()), element(false), []byte("message")
	var peers []*kex.PublicKey
	for range 8 {
		peers = append(peers, key(false).PublicKey())
	}
	return []target{
		// The control spends one more encoding on an even scalar.
		{name: "control", leaks: true, prepare: func(fixed bool) func() {
			k := scalar(fixed)
			even := k.Bytes()[0]&1 == 0
			return func() {
				if v.ScalarBaseMult(k); even {
					base.AppendBytes(spare[:0])
				}
			}
		}},
		{name: "Add", prepare: func(fixed bool) func() {
			p, q := element(fixed), element(fixed)
			q.Negate(q)
			return func() { v.Add(p, q) }
		}},
		// The fixed list is all identities.
		{name: "Sum", prepare: func(fixed bool) func() {
			p, keep := element(false), 1
			if fixed {
				keep = 0
			}
			list := slices.Repeat([]*group.Element{p.Select(p, g.NewIdentity(), keep)}, 8)
			return func() { v.Sum(list) }
		}},
		{name: "HashToElement", prepare: func(fixed bool) func() {
			secret := secretBytes(32, fixed)
			return func() { g.HashToElement(secret, nil) }
		}},
		{name: "ScalarMult", prepare: func(fixed bool) func() {
			k := scalar(fixed)
			return func() { v.ScalarMult(k, base) }
		}},
		{name: "ScalarBaseMult", prepare: func(fixed bool) func() {
			k := scalar(fixed)
			return func() { v.ScalarBaseMult(k) }
		}},
		{name: "ECDH", prepare: func(fixed bool) func() {
			k := key(fixed)
			return func() { must(k.ECDH(peers[0])) }
		}},
		{name: "ECDHBatch", prepare: func(fixed bool) func() {
			k := key(fixed)
			return func() {
				if _, errs := k.ECDHBatch(peers); errs != nil {
					panic(errs)
				}
			}
		}},
		{name: "Sign", prepare: func(fixed bool) func() {
			k := must(sign.NewPrivateKey(g, secretBytes(sign.SeedSize, fixed)))
			return func() { sign.Sign(k, msg) }
		}},
	}
}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}
