package notation

import "math/big"

const maxIntegerBits = 1 << 13

// Integer returns the value of an expression such as "2^127 - 1".
func Integer(text string) (*big.Int, error) { return integerParser(&scanner{rest: text}).whole() }

func integerParser(s *scanner) parser[*big.Int] { return parser[*big.Int]{s, integers{s}} }

type integers struct{ s *scanner }

func (integers) number(n *big.Int) *big.Int { return n }
func (integers) add(a, b *big.Int) *big.Int { return a.Add(a, b) }
func (integers) negate(a *big.Int) *big.Int { return a.Neg(a) }

func (z integers) letter(name rune) *big.Int {
	z.s.fail("%+q stands where an integer belongs", name)
	return new(big.Int)
}

func (z integers) residue(a, _ *big.Int) *big.Int {
	z.s.fail("Mod stands where an integer belongs")
	return a
}

func (z integers) multiply(a, b *big.Int) *big.Int {
	if !z.fits(a.BitLen() + b.BitLen()) {
		return a
	}
	return a.Mul(a, b)
}

func (z integers) divide(a, b *big.Int) *big.Int {
	if b.Sign() == 0 || new(big.Int).Rem(a, b).Sign() != 0 {
		z.s.fail("a fraction stands where an integer belongs")
		return a
	}
	return a.Quo(a, b)
}

func (z integers) power(a, k *big.Int) *big.Int {
	if k.Sign() < 0 {
		z.s.fail("a negative power stands where an integer belongs")
		return a
	}
	if !z.fits(a.BitLen() * clamp(k, maxIntegerBits+1)) {
		return a
	}
	return a.Exp(a, k, nil)
}

func (z integers) fits(bits int) bool {
	if bits > maxIntegerBits {
		z.s.fail("an integer is too large")
	}
	return z.s.err == nil
}

// clamp returns the lesser of limit and k, which is not negative.
func clamp(k *big.Int, limit int) int {
	if k.Cmp(big.NewInt(int64(limit))) > 0 {
		return limit
	}
	return int(k.Int64())
}
