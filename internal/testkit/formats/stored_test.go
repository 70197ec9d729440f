package formats

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"encoding/xml"
	"testing"

	"github.com/etajac/etajac/group"
	. "github.com/etajac/etajac/internal/testkit/keystest"
	"github.com/etajac/etajac/internal/testkit/storetest"
	"github.com/etajac/etajac/kex"
	"github.com/etajac/etajac/params"
	"github.com/etajac/etajac/sign"
)

// tools/interop has YAML and TOML.
var (
	jsonCodec = storetest.Codec{Format: "json", Marshal: json.Marshal, Unmarshal: json.Unmarshal}
	xmlCodec  = storetest.Codec{
		Format: "xml",
		Marshal: func(v any) ([]byte, error) {
			var b bytes.Buffer
			err := xml.NewEncoder(&b).EncodeElement(v, xml.StartElement{Name: xml.Name{Local: "record"}})
			return b.Bytes(), err
		},
		Unmarshal: xml.Unmarshal,
	}
	gobCodec = storetest.Codec{
		Format: "gob",
		Marshal: func(v any) ([]byte, error) {
			var b bytes.Buffer
			err := gob.NewEncoder(&b).Encode(v)
			return b.Bytes(), err
		},
		Unmarshal: func(data []byte, v any) error { return gob.NewDecoder(bytes.NewReader(data)).Decode(v) },
	}
)

func TestValuesComeBackOrFail(t *testing.T) {
	for _, c := range []storetest.Codec{jsonCodec, xmlCodec, gobCodec} {
		t.Run(c.Format, func(t *testing.T) { storetest.Run(t, c) })
	}
}

func TestReleasedStreamsOpen(t *testing.T) {
	s := load(t, "mestre5-p127")
	for _, c := range []storetest.Codec{jsonCodec, xmlCodec, gobCodec} {
		var got struct {
			KexPublic   kex.PublicKey
			SignPublic  *sign.PublicKey
			KexPrivate  kex.PrivateKey
			SignPrivate *sign.PrivateKey
		}
		WantError(t, c.Format, c.Unmarshal(read(t, "testdata", "formats", "released", "keys."+c.Format), &got), nil)
		if !bytes.Equal(got.KexPublic.Bytes(), s.KexPublic.Bytes) || !bytes.Equal(got.SignPublic.Bytes(), s.SignPublic.Bytes) ||
			!bytes.Equal(got.KexPrivate.Bytes(), s.KexPrivate.Bytes) || !bytes.Equal(got.SignPrivate.Bytes(), s.SignPrivate.Bytes) {
			t.Errorf("%s gives %v", c.Format, got)
		}
	}
}

// The first release wrote this for fields that were never set, and read it back.
func TestUnsetFieldsInJSON(t *testing.T) {
	const released = `{"Element":{},"Scalar":{},"Set":null}`
	var record struct {
		Element group.Element
		Scalar  group.Scalar
		Set     *params.Set
	}
	WantError(t, "reading", json.Unmarshal([]byte(released), &record), nil)
	if got, err := json.Marshal(record); err != nil || string(got) != released {
		t.Errorf("got %s, %v", got, err)
	}
}
