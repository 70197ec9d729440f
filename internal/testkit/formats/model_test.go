package formats

import (
	"bytes"
	"crypto"
	"crypto/hkdf"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/binary"
	"encoding/hex"
	"math/big"
	"slices"

	"github.com/cloudflare/circl/expander"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
	. "github.com/etajac/etajac/internal/testkit/keystest"
	"github.com/etajac/etajac/params"
)

// model follows docs/formats.md, and has its names. It uses Cantor's algorithm
// and math/big, and nothing of group, kex or sign.
type model struct {
	id        string
	curve     *hec.Curve
	generator hec.Divisor
	n, c      *big.Int
	l, u      int
}

func newModel(set *params.Set) model {
	curve := set.Endomorphism().Curve()
	return model{
		set.ID(), curve, Must(encoding.Decode(curve, set.Generator())), set.Order(), set.Cofactor(),
		curve.Field().Order().BitLen(), ceil8(set.Order().BitLen() + 128),
	}
}

func ceil8(bits int) int { return (bits + 7) / 8 }

func integer(b []byte) *big.Int {
	b = bytes.Clone(b)
	slices.Reverse(b)
	return new(big.Int).SetBytes(b)
}

func littleEndian(x *big.Int, size int) []byte {
	b := x.FillBytes(make([]byte, size))
	slices.Reverse(b)
	return b
}

func reduce(b []byte, modulus *big.Int) *big.Int { return new(big.Int).Mod(integer(b), modulus) }

func nonzero(k *big.Int) *big.Int {
	if k.Sign() == 0 {
		return big.NewInt(1)
	}
	return k
}

func (m model) scalarBytes(k *big.Int) []byte { return littleEndian(k, ceil8(m.n.BitLen())) }

func slot(p hec.Divisor, i int) *big.Int {
	if i >= p.U().Degree() {
		return new(big.Int)
	}
	return new(big.Int).Add(p.U().Coeff(i).Int(), big.NewInt(1))
}

func (m model) uncompressed(p hec.Divisor) []byte {
	var u, v []byte
	for i := range m.curve.Genus() {
		u = append(u, littleEndian(slot(p, i), ceil8(m.l))...)
		v = append(v, littleEndian(p.V().Coeff(i).Int(), ceil8(m.l))...)
	}
	return append(u, v...)
}

func signOf(v field.Poly) int {
	if v.Coeff(1).IsZero() {
		return v.Coeff(0).Sgn0()
	}
	return v.Coeff(1).Sgn0()
}

func norm(u, v field.Poly) field.Element {
	v0, v1 := v.Coeff(0), v.Coeff(1)
	return v0.Mul(v0).Sub(u.Coeff(1).Mul(v0).Mul(v1)).Add(u.Coeff(0).Mul(v1).Mul(v1))
}

func (m model) enc(p hec.Divisor) []byte {
	if m.curve.Genus() == 3 {
		return m.uncompressed(p)
	}
	x := new(big.Int).Lsh(slot(p, 1), uint(m.l))
	x.Add(x, slot(p, 0)).SetBit(x, 2*m.l, uint(signOf(p.V())))
	if p.U().Degree() == 2 {
		x.SetBit(x, 2*m.l+1, uint(norm(p.U(), p.V()).Sgn0()))
	}
	return littleEndian(x, ceil8(2*m.l+2))
}

// decompress decodes the compressed form. It goes on past a missing square root
// or a bad slot, since the three checks then fail.
func (m model) decompress(b []byte) (hec.Divisor, bool) {
	k, x := m.curve.Field(), integer(b)
	var coefficients []field.Element
	for i := range 2 {
		d := new(big.Int).Rsh(x, uint(i*m.l))
		d.Mod(d, new(big.Int).Lsh(big.NewInt(1), uint(m.l)))
		if c, err := k.FromInt(d.Sub(d, big.NewInt(1))); err == nil {
			coefficients = append(coefficients, c)
		}
	}
	root := func(a field.Element) field.Element {
		if r, ok := a.Sqrt(); ok {
			return r
		}
		return k.Zero()
	}
	u := k.NewPoly(append(coefficients, k.One())...)
	f := m.curve.F().Mod(u)
	v := k.NewPoly(root(f.Coeff(0)))
	if u.Degree() == 2 {
		n, two := root(norm(u, f)), k.FromInt64(2)
		if n.Sgn0() != int(x.Bit(2*m.l+1)) {
			n = n.Neg()
		}
		if t := root(two.Mul(f.Coeff(0)).Sub(u.Coeff(1).Mul(f.Coeff(1))).Add(two.Mul(n))); !t.IsZero() {
			v = f.Add(k.NewPoly(n)).Scale(t.Inverse())
		} else {
			half := u.Coeff(1).Mul(two.Inverse())
			v = k.NewPoly(half, k.One()).Scale(root(f.Coeff(0).Mul(half.Mul(half).Sub(u.Coeff(0)).Inverse())))
		}
	}
	if signOf(v) != int(x.Bit(2*m.l)) {
		v = v.Neg()
	}
	p, err := m.curve.NewDivisor(u, v)
	return p, err == nil && bytes.Equal(m.enc(p), b) && p.ScalarMultVarTime(m.n).IsIdentity()
}

func xmd(msg []byte, tag string, size int) []byte {
	return expander.NewExpanderMD(crypto.SHA512, []byte(tag)).Expand(msg, uint(size))
}

func (m model) hashToScalar(msg []byte, dst string) *big.Int {
	return reduce(xmd(msg, "etajac-v1:scalar:"+m.id+":"+dst, m.u), m.n)
}

func (m model) hashToElement(msg []byte, dst string) hec.Divisor {
	k, size := m.curve.Field(), ceil8(m.l+128)
	seed := xmd(msg, "etajac-v1:element:"+m.id+":"+dst, 64)
	sum, good := m.curve.Identity(), 0
	for j := uint32(0); ; j++ {
		block := xmd(binary.BigEndian.AppendUint32(bytes.Clone(seed), j), "etajac-v1:candidates", 8*(size+1))
		for candidate := range slices.Chunk(block, size+1) {
			point, ok := m.curve.Point(Must(k.FromInt(reduce(candidate[:size], k.Order()))))
			if !ok {
				continue
			}
			if candidate[size]&1 == 1 {
				point = point.Neg()
			}
			if sum, good = sum.Add(point), good+1; good == 2*m.curve.Genus() {
				return sum.ScalarMultVarTime(m.c)
			}
		}
	}
}

func (m model) label(purpose string) string { return "etajac-v1:" + purpose + ":" + m.id }

func counted(s string) []byte { return append([]byte{byte(len(s))}, s...) }

func (m model) tag(purpose string) []byte { return counted(m.label(purpose)) }

func (m model) hash(purpose string, data []byte, size int) []byte {
	var out []byte
	for i := byte(0); len(out) < size; i++ {
		block := sha512.Sum512(slices.Concat(m.tag(purpose), []byte{i}, data))
		out = append(out, block[:]...)
	}
	return out[:size]
}

func (m model) scalar(purpose string, data []byte) *big.Int {
	return reduce(m.hash(purpose, data, m.u), m.n)
}

func (m model) ecdh(k *big.Int, peer hec.Divisor) []byte {
	return m.hash("ecdh", m.enc(peer.ScalarMultVarTime(k)), 32)
}

func (m model) derive(l1 string, ikm []byte, l2 string, info []byte, size int) []byte {
	suite := "HPKE-v1" + string(m.tag("kem"))
	length := string([]byte{byte(size >> 8), byte(size)})
	return Must(hkdf.Key(sha256.New, append([]byte(suite+l1), ikm...), nil, length+suite+l2+string(info), size))
}

func (m model) deriveKey(ikm []byte) *big.Int {
	return nonzero(reduce(m.derive("dkp_prk", ikm, "sk", nil, m.u), m.n))
}

func (m model) secret(dh, context []byte) []byte {
	return m.derive("eae_prk", dh, "shared_secret", context, 32)
}

// signer returns the public key of seed, and its signing function.
func (m model) signer(seed []byte) ([]byte, func(mode byte, context string, message, noise []byte) []byte) {
	a, prefix := nonzero(m.scalar("sign-scalar", seed)), m.hash("sign-prefix", seed, 32)
	public := m.enc(m.generator.ScalarMultVarTime(a))
	return public, func(mode byte, context string, message, noise []byte) []byte {
		body := slices.Concat(public, []byte{mode}, counted(context), message)
		r := nonzero(m.scalar("sign-nonce", slices.Concat(prefix, counted(string(noise)), body)))
		commitment := m.enc(m.generator.ScalarMultVarTime(r))
		s := m.scalar("sign-challenge", slices.Concat(commitment, body))
		return append(commitment, m.scalarBytes(s.Mul(s, a).Add(s, r).Mod(s, m.n))...)
	}
}

func (m model) marshal(purpose string, key []byte) marshalled {
	return marshalled{key, append(m.tag(purpose), key...), m.label(purpose) + ":" + hex.EncodeToString(key)}
}
