package encoding_test

import (
	"bytes"
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

// checkDecode decodes b, and fails unless it is refused for a named cause or is
// an encoder's output.
func checkDecode(t *testing.T, c *hec.Curve, b []byte) (accepted bool) {
	d, err := encoding.Decode(c, b)
	if err != nil {
		if !errors.Is(err, encoding.ErrLength) && !errors.Is(err, encoding.ErrNonCanonical) && !errors.Is(err, hec.ErrNotOnCurve) {
			t.Fatalf("%x: %v names no known cause", b, err)
		}
		return false
	}
	if _, err := c.NewDivisor(d.U(), d.V()); err != nil || !bytes.Equal(b, encoding.Bytes(d)) && !bytes.Equal(b, encoding.Uncompressed(d)) {
		t.Fatalf("%x decodes to %v, which has another encoding or is invalid: %v", b, d, err)
	}
	return true
}

// countAccepted tries every string of the given length whose bytes are below limit.
func countAccepted(t *testing.T, c *hec.Curve, length, limit int) (count int) {
	for b := make([]byte, length); ; {
		if checkDecode(t, c, b) {
			count++
		}
		i := 0
		for ; i < length && int(b[i]) == limit-1; i++ {
			b[i] = 0
		}
		if i == length {
			return count
		}
		b[i]++
	}
}

// testCurves adds to the tiny curves one in genus 1, one with many Weierstrass
// points, and F_31, where the slot q fills its L bits.
func testCurves(tb testing.TB) (curves []*hec.Curve) {
	for p, f := range [][]int64{11: {0, 1, 0, 1}, 31: {1, 2, 0, 0, 1, 1}, 37: {0, 33, 15, 13, 12, 1}} {
		if f == nil {
			continue
		}
		c, err := hec.NewCurve(tinycurves.Field(int64(p)).NewPolyInt64(f...))
		if err != nil {
			tb.Fatal(err)
		}
		curves = append(curves, c)
	}
	for _, c := range tinycurves.All() {
		curves = append(curves, c.Eta.Curve())
	}
	return curves
}

func TestEveryClassRoundTrips(t *testing.T) {
	for _, c := range testCurves(t) {
		if !testkit.Long() && tinycurves.Order(c) > 400 {
			continue
		}
		for _, d := range tinycurves.Classes(c) {
			short, long := encoding.Bytes(d), encoding.Uncompressed(d)
			if len(short) != encoding.Size(c) || len(long) != encoding.UncompressedSize(c) {
				t.Fatalf("%v on %v: the lengths are %d and %d", d, c.F(), len(short), len(long))
			}
			for _, b := range [][]byte{short, long} {
				if got, err := encoding.Decode(c, b); err != nil || !got.Equal(d) {
					t.Fatalf("%v on %v: %x decodes to %v, %v", d, c.F(), b, got, err)
				}
			}
		}
	}
}

func TestDecoderAcceptsNothingElse(t *testing.T) {
	for _, c := range testCurves(t) {
		q, order, length := int(c.Field().Order().Int64()), tinycurves.Order(c), encoding.UncompressedSize(c)
		if c.Genus() == 2 && (testkit.Long() || encoding.Size(c) == 1 || q == 9) {
			if got := countAccepted(t, c, encoding.Size(c), 256); got != order {
				t.Errorf("%v: %d compressed strings decode, want %d", c.F(), got, order)
			}
		}
		// Bytes up to q + 1 include the first that is out of range in each place.
		strings := new(big.Int).Exp(big.NewInt(int64(q+2)), big.NewInt(int64(length)), nil).Int64()
		if strings < 20000 || testkit.Long() && strings < 150000 {
			if got := countAccepted(t, c, length, q+2); got != order {
				t.Errorf("%v: %d uncompressed strings decode, want %d", c.F(), got, order)
			}
		}
	}
}

// Over F_127 the compressed form has no spare bit, and over F_251 a slot fills
// its byte. Over F_257 a word is two bytes.
func TestWidthsAtByteBoundaries(t *testing.T) {
	for p, want := range map[int64][2][]byte{
		127: {{0x7f, 0x40}, {127, 0, 1, 0}},
		251: {{251, 0, 1}, {251, 0, 1, 0}},
		257: {{1, 1, 4}, {1, 1, 0, 0, 1, 0, 0, 0}},
	} {
		poly := tinycurves.Field(p).NewPolyInt64
		c, err := hec.NewCurve(poly(-1, 1, 0, 0, 0, 1))
		if err != nil {
			t.Fatal(err)
		}
		d, err := c.NewDivisor(poly(-1, 1), poly(1))
		if err != nil {
			t.Fatal(err)
		}
		for i, b := range [][]byte{encoding.Bytes(d), encoding.Uncompressed(d)} {
			if !bytes.Equal(b, want[i]) || !checkDecode(t, c, b) {
				t.Errorf("F_%d: (1, 1) is %x, want %x and that it decodes", p, b, want[i])
			}
		}
	}
}

func TestDecodeSubgroup(t *testing.T) {
	for _, c := range tinycurves.All() {
		if c.Order%11 != 0 || c.Order > 100 { // leaves 44 and 55
			continue
		}
		accepted := 0
		for _, d := range c.Classes() {
			switch _, err := encoding.DecodeSubgroup(d.Curve(), encoding.Bytes(d), big.NewInt(11)); {
			case err == nil:
				accepted++
			case !errors.Is(err, encoding.ErrSubgroup):
				t.Errorf("%s: %v: %v", c.Name, d, err)
			}
		}
		if accepted != 11 {
			t.Errorf("%s: the subgroup of order 11 has %d classes", c.Name, accepted)
		}
	}
	c := tinycurves.All()[0].Eta.Curve()
	if _, err := encoding.DecodeSubgroup(c, encoding.Bytes(c.Identity()), new(big.Int)); err == nil {
		t.Error("the order 0, which kills everything, was accepted")
	}
}

func TestErrorsNameTheCause(t *testing.T) {
	c := tinycurves.All()[0].Eta.Curve() // v^2 = u^5 + 3u^3 + u + 1 over F_5
	for b, want := range map[string]error{
		"":                 encoding.ErrLength,
		"\x00\x00":         encoding.ErrLength,
		"\x40":             encoding.ErrNonCanonical, // the identity with a sign
		"\x00\x01\x00\x00": encoding.ErrNonCanonical, // a gap
		"\x06\x00\x01\x00": encoding.ErrNonCanonical, // a slot above q
		"\x01\x00\x06\x00": encoding.ErrNonCanonical, // v not reduced
		"\x01\x00\x01\x01": encoding.ErrNonCanonical, // v as long as u
		"\x01\x00\x02\x00": hec.ErrNotOnCurve,
	} {
		if _, err := encoding.Decode(c, []byte(b)); !errors.Is(err, want) {
			t.Errorf("%x: got %v, want %v", b, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	curves := slices.Concat(testCurves(f), namedCurves(f))
	for i, c := range curves {
		d := c.Identity()
		for x := range int64(5) {
			p, _ := c.Point(c.Field().FromInt64(x))
			d = d.Add(p)
		}
		f.Add(uint8(i), encoding.Bytes(d))
		f.Add(uint8(i), encoding.Uncompressed(d))
	}
	f.Fuzz(func(t *testing.T, curve uint8, b []byte) { checkDecode(t, curves[int(curve)%len(curves)], b) })
}
