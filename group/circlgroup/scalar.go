package circlgroup

import (
	"fmt"
	"log/slog"
	"math/big"
	"slices"

	circl "github.com/cloudflare/circl/group"
	"golang.org/x/crypto/cryptobyte"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keys"
)

type scalar struct {
	owner adapter
	value group.Scalar
}

// scalar returns the value of x, which must belong to a.
func (a adapter) scalar(x circl.Scalar) *group.Scalar {
	s, ok := x.(*scalar)
	if !ok || s.owner != a {
		panic(circl.ErrType)
	}
	return &s.value
}

func (s *scalar) Group() circl.Group { return s.owner }
func (s *scalar) Copy() circl.Scalar { return &scalar{s.owner, s.value} }
func (s *scalar) IsZero() bool       { return s.value.IsZero() == 1 }

// String returns the integer in hexadecimal, as circl's scalars do. Programs
// may hand out shares by printing them, so only log/slog hides it.
func (s *scalar) String() string {
	b := s.value.Bytes()
	slices.Reverse(b)
	return fmt.Sprintf("0x%x", b)
}

func (s *scalar) LogValue() slog.Value { return s.value.LogValue() }

func (s *scalar) IsEqual(x circl.Scalar) bool { return s.value.Equal(s.owner.scalar(x)) == 1 }

func (s *scalar) Set(x circl.Scalar) circl.Scalar {
	s.value.Set(s.owner.scalar(x))
	return s
}

func (s *scalar) SetUint64(x uint64) circl.Scalar {
	s.value.SetUint64(x)
	return s
}

func (s *scalar) SetBigInt(x *big.Int) circl.Scalar {
	s.value.SetBigIntVarTime(x)
	return s
}

func (s *scalar) CMov(b int, x circl.Scalar) circl.Scalar { return s.CSelect(b, x, s) }

func (s *scalar) CSelect(b int, x, y circl.Scalar) circl.Scalar {
	b = selector(b)
	s.value.Select(s.owner.scalar(x), s.owner.scalar(y), b)
	return s
}

func (s *scalar) Add(x, y circl.Scalar) circl.Scalar {
	s.value.Add(s.owner.scalar(x), s.owner.scalar(y))
	return s
}

func (s *scalar) Sub(x, y circl.Scalar) circl.Scalar {
	s.value.Subtract(s.owner.scalar(x), s.owner.scalar(y))
	return s
}

func (s *scalar) Mul(x, y circl.Scalar) circl.Scalar {
	s.value.Multiply(s.owner.scalar(x), s.owner.scalar(y))
	return s
}

func (s *scalar) Neg(x circl.Scalar) circl.Scalar {
	s.value.Negate(s.owner.scalar(x))
	return s
}

func (s *scalar) Inv(x circl.Scalar) circl.Scalar {
	s.value.Invert(s.owner.scalar(x))
	return s
}

func (s *scalar) MarshalBinary() ([]byte, error) { return s.value.Bytes(), nil }

func (s *scalar) MarshalText() ([]byte, error) { return nil, keys.ErrAdapter }

func (s *scalar) UnmarshalBinary(data []byte) error {
	_, err := s.value.SetCanonicalBytes(data)
	return unmarshalError(err)
}

// Marshal appends the scalar with no length prefix.
func (s *scalar) Marshal(b *cryptobyte.Builder) error {
	b.AddBytes(s.value.Bytes())
	return nil
}

// Unmarshal reads one scalar from the front of str, which advances only on success.
func (s *scalar) Unmarshal(str *cryptobyte.String) bool {
	var data []byte
	rest := *str
	if !rest.ReadBytes(&data, s.owner.g.ScalarSize()) || s.UnmarshalBinary(data) != nil {
		return false
	}
	*str = rest
	return true
}
