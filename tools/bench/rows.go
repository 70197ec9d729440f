package main

import (
	"crypto/ecdh"
	"slices"
	"strings"

	"filippo.io/edwards25519"
	"github.com/cloudflare/circl/ecc/fourq"
	circl "github.com/cloudflare/circl/group"
	"github.com/etajac/etajac/group"
)

// title names a row.
type title struct{ Set, Operation, Peer string }

// label is the title in plain text, for the chart and for -run.
func (t title) label() string {
	return strings.ReplaceAll(t.Set+": "+t.Operation+" / "+t.Peer, "`", "")
}

// comparison is one row: our operation against a peer's.
type comparison struct {
	title
	items      int // how many of the peer's operations one of ours does
	ours, peer func()
}

const (
	agreement    = "Decode a key and `ECDH`"
	generation   = "Generate a key and encode it"
	verification = "Decode a key and `Verify`"

	circlX25519 = "circl X25519"
	stdX25519   = "`crypto/ecdh` X25519"
	stdEd25519  = "`crypto/ed25519`"
	stdECDSA    = "`crypto/ecdsa` P-256"
	fourQ       = "circl FourQ"
	edwards     = "`filippo.io/edwards25519`"
	ristretto   = "circl ristretto255"

	withoutAssembly = ", `-tags purego`"
)

// table is rows that are printed together.
type table struct {
	heading string
	charted bool
	rows    []comparison
}

func tables() []table {
	k127, standard := group.K127(), group.Default()
	return []table{
		{"Protocols on `" + k127.Name() + "`", true, protocols(k127)},
		{"Protocols on `" + standard.Name() + "`, the default", true, protocols(standard)},
		{"The other sets", true, otherSets()},
		{"More peers, and the group's operations", false, slices.Concat(details(k127), details(standard))},
	}
}

func protocols(g *group.Group) []comparison {
	set := g.Name()
	signOnce, verify := signing(g)
	edSign, edVerify := signingEd25519()
	return []comparison{
		{title{set, agreement, circlX25519}, 1, agree(g), agreeCircl()},
		{title{set, agreement, stdX25519}, 1, agree(g), agreeStd(ecdh.X25519())},
		{title{set, agreement, fourQ}, 1, agree(g), agreeFourQ()},
		{title{set, verification, stdEd25519}, 1, verify, edVerify},
		{title{set, "Batch of 64 key agreements, each", circlX25519}, batch, agreeBatch(g), agreeCircl()},
		{title{set, "Batch of 64 verifications, each", stdEd25519}, batch, verifyBatch(g), edVerify},
		{title{set, generation, "`crypto/ecdh` P-256"}, 1, generate(g), generateP256},
		{title{set, "`Sign`", stdEd25519}, 1, signOnce, edSign},
		{title{set, "`ECDH`" + withoutAssembly, "X25519" + withoutAssembly}, 1, agree(g), agreeStd(ecdh.X25519())},
	}
}

// needsPurego reports whether the row is measured in a build without assembly.
func (t title) needsPurego() bool { return strings.HasSuffix(t.Peer, withoutAssembly) }

func otherSets() (rows []comparison) {
	for _, set := range []string{"cyclotomic5-p129", "as5-5e37", "as5-5e59", "as7-7e37", "cyclotomic7-13e29", "mestre7-7e37"} {
		rows = append(rows, comparison{title{set, agreement, stdX25519}, 1, agree(must(group.ByName(set))), agreeStd(ecdh.X25519())})
	}
	return rows
}

func details(g *group.Group) []comparison {
	set := g.Name()
	k, p, v := g.HashToScalar(message, nil), g.HashToElement(message, nil), g.NewIdentity()
	mult, baseMult, add := func() { v.ScalarMult(k, p) }, func() { v.ScalarBaseMult(k) }, func() { v.Add(v, p) }
	signOnce, verify := signing(g)
	ecSign, ecVerify := signingP256()

	secret := [32]byte(k.Bytes())
	var fourP, fourV fourq.Point
	fourP.SetGenerator()

	edK := must(edwards25519.NewScalar().SetBytesWithClamping(secret[:]))
	edP, edV := new(edwards25519.Point).ScalarBaseMult(edK), edwards25519.NewIdentityPoint()
	edAdd := func() { edV.Add(edV, edP) }

	r := circl.Ristretto255
	rK, rP, rV := r.HashToScalar(message, nil), r.HashToElement(message, nil), r.NewElement()
	rHash := func() { r.HashToElement(message, nil) }

	return []comparison{
		{title{set, generation, fourQ}, 1, generate(g), generateFourQ},
		{title{set, "`Sign`", stdECDSA}, 1, signOnce, ecSign},
		{title{set, verification, stdECDSA}, 1, verify, ecVerify},
		{title{set, "`ScalarMult`", fourQ}, 1, mult, func() { fourV.ScalarMult(&secret, &fourP) }},
		{title{set, "`ScalarMult`", edwards}, 1, mult, func() { edV.ScalarMult(edK, edP) }},
		{title{set, "`ScalarMult`", ristretto}, 1, mult, func() { rV.Mul(rP, rK) }},
		{title{set, "`ScalarBaseMult`", fourQ}, 1, baseMult, func() { fourV.ScalarBaseMult(&secret) }},
		{title{set, "`ScalarBaseMult`", edwards}, 1, baseMult, func() { edV.ScalarBaseMult(edK) }},
		{title{set, "`ScalarBaseMult`", ristretto}, 1, baseMult, func() { rV.MulGen(rK) }},
		{title{set, "`Add`", edwards}, 1, add, edAdd},
		{title{set, "`Add`", ristretto}, 1, add, func() { rV.Add(rV, rP) }},
		{title{set, "`Sum` of 1,000 elements, each", edwards + " `Add`"}, summands, sum(g), edAdd},
		{title{set, "`HashToElement`", ristretto}, 1, func() { g.HashToElement(message, nil) }, rHash},
		{title{set, "`VarTimeHashToElement`", ristretto}, 1, onMessages(g.VarTimeHashToElement), rHash},
	}
}
