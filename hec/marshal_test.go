package hec_test

import (
	"bytes"
	"encoding"
	"encoding/gob"
	"encoding/json"
	"encoding/xml"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/testkit/storetest"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

func TestValuesComeBackOrAreRefused(t *testing.T) {
	toGob := func(v any) ([]byte, error) {
		var b bytes.Buffer
		err := gob.NewEncoder(&b).Encode(v)
		return b.Bytes(), err
	}
	toXML := func(v any) ([]byte, error) { // the name of a generic type is no tag
		var b bytes.Buffer
		err := xml.NewEncoder(&b).EncodeElement(v, xml.StartElement{Name: xml.Name{Local: "holder"}})
		return b.Bytes(), err
	}
	for _, c := range []storetest.Codec{
		{Format: "json", Marshal: json.Marshal, Unmarshal: json.Unmarshal},
		{Format: "xml", Marshal: toXML, Unmarshal: xml.Unmarshal},
		{Format: "gob", Marshal: toGob},
	} {
		t.Run(c.Format, func(t *testing.T) { storetest.RunPaper(t, c) })
	}
}

type sample struct {
	Field         *field.Field
	Element, Zero field.Element
	Poly          field.Poly
	Curve         *hec.Curve
	Model         *hec.Model
	Divisor       hec.Divisor
}

func TestStoredSampleOpens(t *testing.T) {
	data := bytes.ReplaceAll(must(os.ReadFile("testdata/stored.json")), []byte("\r"), nil)
	var got sample
	if err := json.Unmarshal(data, &got); err != nil {
		t.Fatal(err)
	}
	k, c := tinycurves.Field(5, 2, 0, 1), newCurve(7, 1, 3, 0, 0, 0, 1)
	poly, seven := c.Field().NewPolyInt64, must(k.FromInt(big.NewInt(7)))
	f, h := got.Model.Equation()
	if !got.Field.Equal(k) || !got.Element.Equal(seven) || !got.Zero.Equal(c.Field().Zero()) ||
		!got.Poly.Equal(k.NewPoly(must(k.FromInt(big.NewInt(10))), seven, k.One())) || !got.Curve.Equal(c) ||
		!f.Equal(poly(0, 1, 0, 0, 0, 0, 1)) || !h.Equal(poly(0, 1)) || !got.Divisor.Equal(must(c.NewDivisor(poly(0, 1), poly(1)))) {
		t.Errorf("got %+v", got)
	}
	if again := must(json.MarshalIndent(got, "", "\t")); !bytes.Equal(again, bytes.TrimSpace(data)) {
		t.Errorf("it is now written as %s", again)
	}
}

type textValue interface {
	encoding.TextMarshaler
	encoding.TextUnmarshaler
}

func TestZeroValuesAreNeitherWrittenNorRead(t *testing.T) {
	for _, v := range []textValue{new(field.Field), new(field.Element), new(field.Poly), new(hec.Curve), new(hec.Model), new(hec.Divisor)} {
		for _, data := range []string{`{}`, `""`, `7`} {
			if json.Unmarshal([]byte(data), v) == nil {
				t.Errorf("%s is read as a %T", data, v)
			}
		}
		if text, err := v.MarshalText(); err == nil {
			t.Errorf("a zero %T is written as %q", v, text)
		}
	}
}

func TestUnmarshalChangesNothingOnAnError(t *testing.T) {
	c, m := newCurve(7, 1, 3, 0, 0, 0, 1), parseModel("7", "x^6 + x")
	for _, r := range []struct {
		value       textValue
		text, cause string
	}{
		{c.Field(), "F_11", "in use"},
		{c, "y^2 = x^5 + 1 over F_7", "in use"},
		{m, "y^2 + x y = x^6 + x over F_7", "in use"},
		{c, "y^2 = x^5 + 1", "its field"},
		{new(c.Field().One()), "3", "its field"},
		{new(c.Field().One()), "z in F_7", "no generator"},
		{new(c.F()), "x over F_9", "not an odd prime"},
		{new(c.Identity()), "[x, 1]", "its curve"},
		{new(c.Identity()), "[x, 2] on " + c.String(), "not on the curve"},
		{new(c.Identity()), "[x, 0] on y^2 = x^5 over F_7", "singular"},
	} {
		before := must(r.value.MarshalText())
		err := r.value.UnmarshalText([]byte(r.text))
		if err == nil || !strings.Contains(err.Error(), r.cause) || !bytes.Equal(must(r.value.MarshalText()), before) {
			t.Errorf("%q: got %v and %v, want an error that says %q and no change", r.text, r.value, err, r.cause)
		}
		if err := r.value.UnmarshalText(append(before, '\r', '\n')); err != nil {
			t.Errorf("%s is not read over itself: %v", before, err)
		}
	}
}
