package circlgroup

import (
	"encoding/hex"
	"log/slog"

	circl "github.com/cloudflare/circl/group"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keys"
)

type element struct {
	owner adapter
	value group.Element
}

// element returns the value of x, which must belong to a.
func (a adapter) element(x circl.Element) *group.Element {
	e, ok := x.(*element)
	if !ok || e.owner != a {
		panic(circl.ErrType)
	}
	return &e.value
}

func (e *element) Group() circl.Group  { return e.owner }
func (e *element) Copy() circl.Element { return &element{e.owner, e.value} }
func (e *element) String() string      { return hex.EncodeToString(e.value.Bytes()) }
func (e *element) IsIdentity() bool    { return e.value.IsIdentity() == 1 }

func (e *element) IsEqual(x circl.Element) bool { return e.value.Equal(e.owner.element(x)) == 1 }

func (e *element) Set(x circl.Element) circl.Element {
	e.value.Set(e.owner.element(x))
	return e
}

func (e *element) CMov(b int, x circl.Element) circl.Element { return e.CSelect(b, x, e) }

func (e *element) CSelect(b int, x, y circl.Element) circl.Element {
	b = selector(b)
	e.value.Select(e.owner.element(x), e.owner.element(y), b)
	return e
}

func (e *element) Add(x, y circl.Element) circl.Element {
	e.value.Add(e.owner.element(x), e.owner.element(y))
	return e
}

func (e *element) Dbl(x circl.Element) circl.Element {
	e.value.Double(e.owner.element(x))
	return e
}

func (e *element) Neg(x circl.Element) circl.Element {
	e.value.Negate(e.owner.element(x))
	return e
}

func (e *element) Mul(x circl.Element, s circl.Scalar) circl.Element {
	e.value.ScalarMult(e.owner.scalar(s), e.owner.element(x))
	return e
}

func (e *element) MulGen(s circl.Scalar) circl.Element {
	e.value.ScalarBaseMult(e.owner.scalar(s))
	return e
}

func (e *element) MarshalBinary() ([]byte, error)         { return e.value.BytesUncompressed(), nil }
func (e *element) MarshalBinaryCompress() ([]byte, error) { return e.value.Bytes(), nil }

func (e *element) MarshalText() ([]byte, error) { return nil, keys.ErrAdapter }
func (e *element) LogValue() slog.Value         { return slog.StringValue(e.String()) }

func (e *element) UnmarshalBinary(data []byte) error {
	_, err := e.value.SetBytes(data)
	return unmarshalError(err)
}
