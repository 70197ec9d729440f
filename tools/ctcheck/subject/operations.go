package main

import (
	"bytes"
	"crypto"
	"fmt"
	"slices"
	"sync"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/kex"
	"github.com/etajac/etajac/sign"
)

// Results go here, so that the compiler keeps the work.
var (
	sinkInt   int
	sinkBytes []byte
)

func (s *suite) comparisons() []comparison {
	return slices.Concat(s.planted(), s.groupLaw(), s.sums(), s.scalarArithmetic(), s.multiplications(), s.onDegenerateBases(),
		s.hashes(), s.keyAgreement(), s.withChosenPeers(), s.signing())
}

func (s *suite) groupLaw() []comparison {
	var v, p, q group.Element
	var cond int
	var singles, pairs []secret
	for _, x := range s.elements {
		singles = append(singles, secret{x.name, func() { p.Set(x.Element) }})
	}
	for i, x := range s.pairs {
		pairs = append(pairs, secret{x.name, func() { p.Set(x.p); q.Set(x.q); cond = i & 1 }})
		singles = append(singles, secret{"left of " + x.name, func() { p.Set(x.p) }})
	}
	return []comparison{
		{name: "Add", cases: pairs, run: func() { v.Add(&p, &q) }},
		{name: "Subtract", cases: pairs, run: func() { v.Subtract(&p, &q) }},
		{name: "Double", cases: singles, run: func() { v.Double(&p) }},
		{name: "Eta", cases: singles, run: func() { v.Eta(&p) }},
		{name: "Negate", cases: singles, run: func() { v.Negate(&p) }},
		{name: "Select", cases: pairs, run: func() { v.Select(&p, &q, cond) }},
		{name: "Equal", cases: pairs, run: func() { sinkInt = p.Equal(&q) + q.IsIdentity() }},
		{name: "Bytes", cases: singles, run: func() { sinkBytes = p.Bytes() }},
		{name: "BytesUncompressed", cases: singles, run: func() { sinkBytes = p.BytesUncompressed() }},
		{name: "BytesBatch", cases: pairs, run: func() { sinkBytes = s.g.BytesBatch([]*group.Element{&p, &q})[0] }},
	}
}

// sums puts each pair first and last in a list. Only the places of the elements
// of low degree may show.
func (s *suite) sums() []comparison {
	var v group.Element
	list := newElements(5)
	fill := func(x pair, middle *group.Element) secret {
		return secret{x.name, func() {
			for i, p := range []*group.Element{x.p, x.q, middle, x.p, x.q} {
				list[i].Set(p)
			}
		}}
	}
	run, identity := func() { v.Sum(list) }, s.g.NewIdentity()
	plain, withLow := comparison{name: "Sum", run: run}, comparison{name: "Sum with an element of low degree", run: run}
	low := slices.IndexFunc(s.degenerate, func(x product) bool { return s.isLow(x.p) })
	for _, x := range s.pairs {
		if s.isLow(x.p) || s.isLow(x.q) {
			continue
		}
		plain.cases = append(plain.cases, fill(x, identity), fill(x, s.point))
		if low >= 0 {
			withLow.cases = append(withLow.cases, fill(x, s.degenerate[low].p))
		}
	}
	if low < 0 {
		return []comparison{plain}
	}
	return []comparison{plain, withLow}
}

func newElements(count int) (list []*group.Element) {
	for range count {
		list = append(list, new(group.Element))
	}
	return list
}

func (s *suite) scalarArithmetic() []comparison {
	z, x, y := s.g.NewScalar(), s.g.NewScalar(), s.g.NewScalar()
	uniform := make([]byte, s.g.UniformSize())
	var cond int
	var pairs []secret
	for i, a := range s.scalars {
		for j, b := range s.scalars {
			pairs = append(pairs, secret{a.name + " and " + b.name, func() { x.Set(a.Scalar); y.Set(b.Scalar); cond = (i + j) & 1 }})
		}
	}
	zeros := secret{"zeros", func() { clear(uniform) }}
	return []comparison{
		{name: "Scalar arithmetic", cases: pairs, run: func() {
			z.Add(x, y).Subtract(x, y).Negate(x).Multiply(x, y).MultiplyAdd(x, y, x)
		}},
		{name: "Scalar.Invert", cases: s.few(s.scalarCases(x)), run: func() { z.Invert(x) }},
		{name: "Scalar.Select and Equal", cases: pairs, run: func() { sinkInt = z.Select(x, y, cond).Equal(x) + x.IsZero() }},
		{name: "Scalar encoding", cases: s.scalarCases(x), run: func() { must(z.SetCanonicalBytes(x.Bytes())) }},
		{name: "Scalar.SetUniformBytes", cases: append(byteCases(uniform), zeros), run: func() { must(z.SetUniformBytes(uniform)) }},
	}
}

// batchSize is enough items for a vector back end, if there is one.
func (s *suite) batchSize() int { return max(2, s.g.BatchSize()) }

func (s *suite) multiplications() []comparison {
	var v, p group.Element
	var k group.Scalar
	results, bases := newElements(s.batchSize()), newElements(s.batchSize())
	var scalars []*group.Scalar
	for range bases {
		scalars = append(scalars, new(group.Scalar))
	}
	var products, lists []secret
	for i, x := range s.products {
		products = append(products, secret{x.name, func() { k.Set(x.k); p.Set(x.p) }})
		if i%2 == 0 {
			lists = append(lists, secret{"from " + x.name, func() {
				for j := range bases {
					y := s.products[(i+j)%len(s.products)]
					scalars[j].Set(y.k)
					bases[j].Set(y.p)
				}
			}})
		}
	}
	cancelling := secret{"terms that cancel", func() {
		for j := range bases {
			scalars[j].Set(s.scalars[0].Scalar)
			if bases[j].Set(s.point); j%2 == 1 {
				bases[j].Negate(s.point)
			}
		}
	}}
	lists = s.few(slices.Insert(lists, 1, cancelling))
	edges := s.few(s.scalarCases(&k))
	table := sync.OnceValue(func() *group.Table { return group.NewTable(s.point) })

	return []comparison{
		{name: "ScalarMult", cases: s.few(products), run: func() { v.ScalarMult(&k, &p) }},
		{name: "ScalarBaseMult", cases: edges, run: func() { v.ScalarBaseMult(&k) }},
		{name: "TableMult", cases: edges, run: func() { v.TableMult(&k, table()) }},
		{name: "MultiScalarMult", cases: lists, run: func() { v.MultiScalarMult(scalars[:2], bases[:2]) }},
		{name: "ScalarMultBatch", cases: lists, run: func() { s.g.ScalarMultBatch(results, scalars, bases) }},
	}
}

// onDegenerateBases fixes the base, since it may show. The slow path costs several
// multiplications, so only the first base of each kind takes every scalar, and
// -cases leaves that base alone, with two.
func (s *suite) onDegenerateBases() (all []comparison) {
	var v group.Element
	var k group.Scalar
	results, scalars := newElements(s.batchSize()), slices.Repeat([]*group.Scalar{&k}, s.batchSize())
	for i, x := range s.degenerate {
		first := i == 0 || x.kind != s.degenerate[i-1].kind
		if s.limit > 0 && !first {
			continue
		}
		cases := slices.Insert(s.scalarCases(&k), 2, secret{"the row's scalar", func() { k.Set(x.k) }})
		switch {
		case s.limit > 0:
			cases = cases[:2]
		case first:
			bases := slices.Repeat([]*group.Element{s.point}, len(results))
			bases[1] = x.p
			all = append(all, comparison{name: "ScalarMultBatch with " + x.name, cases: cases[:3], run: func() { s.g.ScalarMultBatch(results, scalars, bases) }})
		default:
			cases = cases[:4]
		}
		all = append(all, comparison{name: "ScalarMult on " + x.name, cases: cases, run: func() { v.ScalarMult(&k, x.p) }})
	}
	return all
}

func (s *suite) hashes() []comparison {
	msg, dst := make([]byte, 40), []byte("ctcheck")
	// Messages differ in which of their candidates lie on the curve.
	messages := byteCases(msg)
	for i := range byte(11) {
		messages = append(messages, secret{fmt.Sprint("message ", i), func() { clear(msg); msg[1] = i }})
	}
	return []comparison{
		{name: "HashToElement", cases: s.few(messages), run: func() { sinkInt = s.g.HashToElement(msg, dst).IsIdentity() }},
		{name: "HashToScalar", cases: byteCases(msg), run: func() { sinkInt = s.g.HashToScalar(msg, dst).IsZero() }},
	}
}

// A key lives on the heap, so each trace below makes its own: the filter then
// knows its address.

func (s *suite) keyAgreement() []comparison {
	random, private := make([]byte, s.g.UniformSize()), make([]byte, s.g.ScalarSize())
	var reader bytes.Reader
	var privates []secret
	for _, k := range s.scalars {
		if k.IsZero() == 0 {
			privates = append(privates, secret{k.name, func() { copy(private, k.Bytes()) }})
		}
	}
	privates = s.few(privates)
	// The peers are a random element and then chosen bases, if the set has them.
	var peers []*kex.PublicKey
	for _, x := range s.products {
		if len(peers) < s.batchSize() && x.p.IsIdentity() == 0 {
			peers = append(peers, must(kex.NewPublicKey(s.g, x.p.Bytes())))
		}
	}
	key := func() *kex.PrivateKey { return must(kex.NewPrivateKey(s.g, private)) }
	return []comparison{
		{name: "kex.GenerateKey", cases: s.few(byteCases(random)), run: func() {
			reader.Reset(random)
			sinkBytes = must(kex.GenerateKey(s.g, &reader)).Bytes()
		}},
		{name: "ECDH", cases: privates, run: func() { sinkBytes = must(key().ECDH(peers[1])) }},
		{name: "ECDHBatch", cases: privates, run: func() {
			secrets, errs := key().ECDHBatch(peers)
			if sinkBytes = secrets[0]; errs != nil {
				panic(errs)
			}
		}},
	}
}

// withChosenPeers plays a peer who made its key to test for one private key: that
// key must look like a random one. With -cases there is one such peer.
func (s *suite) withChosenPeers() (all []comparison) {
	private := make([]byte, s.g.ScalarSize())
	for i, x := range s.traps {
		if s.limit > 0 && i > 0 {
			break
		}
		peer := must(kex.NewPublicKey(s.g, x.p.Bytes()))
		all = append(all, comparison{
			name: "ECDH with " + x.name,
			cases: []secret{
				{"random", func() { copy(private, s.scalars[0].Bytes()) }},
				{"the key that it tests for", func() { copy(private, x.k.Bytes()) }},
			},
			run: func() { sinkBytes = must(must(kex.NewPrivateKey(s.g, private)).ECDH(peer)) },
		})
	}
	return all
}

func (s *suite) signing() []comparison {
	// The message varies with the seed, which also serves as the fresh randomness.
	input := make([]byte, 2*sign.SeedSize)
	seed, msg := input[:sign.SeedSize], input[sign.SeedSize:]
	var reader bytes.Reader
	return []comparison{
		{name: "sign.GenerateKey and Sign", cases: s.few(byteCases(input)), run: func() {
			reader.Reset(seed)
			sinkBytes = sign.Sign(must(sign.GenerateKey(s.g, &reader)), msg)
		}},
		{name: "Sign with fresh randomness", cases: s.few(byteCases(input)), run: func() {
			reader.Reset(seed)
			sinkBytes = must(must(sign.NewPrivateKey(s.g, seed)).Sign(&reader, msg, crypto.Hash(0)))
		}},
	}
}
