package keys_test

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keys"
	. "github.com/etajac/etajac/internal/testkit/keystest"
	"github.com/etajac/etajac/kex"
	"github.com/etajac/etajac/params"
	"github.com/etajac/etajac/sign"
)

var forms = []struct {
	marshal   func(key) ([]byte, error)
	unmarshal func(key, []byte) error
}{
	{key.MarshalBinary, key.UnmarshalBinary},
	{key.MarshalText, key.UnmarshalText},
}

// refuse checks that data fails, with the cause if one is given, and leaves k as it was.
func refuse(t *testing.T, unmarshal func(key, []byte) error, k key, data []byte, cause error) {
	t.Helper()
	before, g := k.Bytes(), k.Group()
	err := unmarshal(k, data)
	if cause != nil {
		WantError(t, fmt.Sprintf("%T from %q", k, data), err, cause)
	}
	if err == nil || !bytes.Equal(k.Bytes(), before) || k.Group() != g {
		t.Errorf("%T changed on %q", k, data)
	}
}

func TestMarshalling(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		elsewhere := Named("cyclotomic5-p129")
		if g == elsewhere {
			elsewhere = group.Default()
		}
		for _, kind := range kinds {
			k := kind.generate(g)
			for _, form := range forms {
				data := Must(form.marshal(k))
				receivers := []key{kind.generate(g), kind.zero()}
				if !g.Params().IsNamed() {
					refuse(t, form.unmarshal, kind.zero(), data, keys.ErrNoGroup)
					receivers[1] = kind.generate(Must(group.FromParams(g.Params())))
				}
				for _, r := range receivers {
					scratch := bytes.Clone(data)
					WantError(t, kind.name, form.unmarshal(r, scratch), nil)
					if clear(scratch); !equal(r, k) || !bytes.Equal(Must(form.marshal(r)), data) {
						t.Errorf("%s does not survive %q", kind.name, data)
					}
				}
				if parsed, err := kind.parseMarshalled(g, data); err != nil || !equal(parsed, k) {
					t.Errorf("%s is not parsed from %q: %v", kind.name, data, err)
				}
				WantError(t, kind.name, second(kind.parseMarshalled(elsewhere, data)), keys.ErrGroupMismatch)
				WantError(t, kind.name, second(kind.parseMarshalled(nil, data)), keys.ErrNoGroup)
				refuse(t, form.unmarshal, kind.generate(elsewhere), data, keys.ErrGroupMismatch)
				for _, other := range kinds {
					if other.name != kind.name {
						refuse(t, form.unmarshal, other.zero(), data, keys.ErrPurpose)
						WantError(t, other.name, second(other.parseMarshalled(g, data)), keys.ErrPurpose)
					}
				}
				for size := 0; size < len(data); size += 1 + size/200*50 { // a hybrid key is long
					refuse(t, form.unmarshal, k, data[:size], nil)
				}
				refuse(t, form.unmarshal, k, append(data, "00"...), group.ErrLength)
			}
		}
	}, "tiny-f5")
}

func TestMalformedText(t *testing.T) {
	body := hex.EncodeToString(group.Default().NewGenerator().Bytes())
	for text, cause := range map[string]error{
		"":   keys.ErrFormat,
		body: keys.ErrFormat,
		"etajac-v2:kex-public:mestre5-p127:" + body:                     keys.ErrFormat,
		"etajac-v1:kex-public:mestre5-p127:" + body + " ":               keys.ErrFormat,
		"etajac-v1:kex-public:mestre5-p127:" + strings.ToUpper(body):    keys.ErrFormat,
		"etajac-v1:kex-public:" + strings.Repeat("x", 300) + ":" + body: keys.ErrFormat,
		"etajac-v1:kex-public:x25519:" + body:                           params.ErrUnknownSet,
		"etajac-v1:kex-public::" + body:                                 params.ErrUnknownSet,
		"etajac-v1:kex-public:mestre5-p127:" + strings.Repeat("0", 64):  keys.ErrIdentity,
	} {
		refuse(t, key.UnmarshalText, new(kex.PublicKey), []byte(text), cause)
	}
}

func TestLineBreakAfterText(t *testing.T) {
	for _, kind := range kinds {
		k := kind.generate(group.Default())
		for _, end := range []string{"\n", "\r\n", "\r", "\n\n"} {
			text, got := append(Must(k.MarshalText()), end...), kind.zero()
			if err := got.UnmarshalText(text); err != nil || !equal(got, k) || !equal(Must(kind.parseMarshalled(k.Group(), text)), k) {
				t.Errorf("%s and %q: %v", kind.name, end, err)
			}
			refuse(t, key.UnmarshalBinary, k, append(Must(k.MarshalBinary()), end...), group.ErrLength)
		}
	}
}

func TestPublicKeysPrintAsText(t *testing.T) {
	a, b := newKex(group.Default()).PublicKey(), newSign(group.Default()).PublicKey()
	if got, want := fmt.Sprintf("%v %v", *a, *b), fmt.Sprintf("%s %s", Must(a.MarshalText()), Must(b.MarshalText())); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// A public key that could be overwritten inside its private key would be signed with.
func TestUnmarshalChangesOnlyItsReceiver(t *testing.T) {
	k, other := newSign(group.Default()), newSign(group.Default())
	copied, public, want := *k, k.PublicKey(), sign.Sign(k, nil)
	WantError(t, "public", k.PublicKey().UnmarshalText(Must(other.PublicKey().MarshalText())), nil)
	WantError(t, "private", copied.UnmarshalText(Must(other.MarshalText())), nil)
	if !k.PublicKey().Equal(public) || !sign.Verify(public, nil, want) || !bytes.Equal(sign.Sign(k, nil), want) {
		t.Error("the key changed")
	}
}

func TestJSON(t *testing.T) {
	type config struct {
		Public  *kex.PublicKey
		Private *kex.PrivateKey
	}
	k := newKex(group.Default())
	WantError(t, "a private key", second(json.Marshal(config{Private: k})), keys.ErrJSON)
	var got config
	data := Must(json.Marshal(map[string]any{"Public": k.PublicKey(), "Private": string(Must(k.MarshalText()))}))
	if err := json.Unmarshal(data, &got); err != nil || !got.Public.Equal(k.PublicKey()) || !got.Private.Equal(k) {
		t.Errorf("got %v, %v", got, err)
	}
}

// holders returns k in every way that a program might hold it.
func holders[K any](k *K) []any {
	type exported struct {
		Value   K
		Pointer *K
	}
	type unexported struct {
		value   K
		pointer *K
		boxed   any
		list    []*K
	}
	hidden := unexported{*k, k, *k, []*K{k}}
	return []any{
		k, *k, &k, []K{*k}, map[string]*K{"k": k}, exported{*k, k}, &exported{*k, k}, struct{ Pointer *K }{k},
		hidden, &hidden, struct{ inner *unexported }{&hidden}, fmt.Errorf("%v", k),
	}
}

// shown returns all that fmt and log/slog write about the values.
func shown(values []any) string {
	var out bytes.Buffer
	for _, v := range values {
		for verb := 'A'; verb <= 'z'; verb++ {
			for _, flags := range []string{"%", "%+", "%#", "% 8.3"} {
				fmt.Fprintf(&out, flags+string(verb)+"\n", v)
			}
		}
		for _, handler := range []slog.Handler{slog.NewTextHandler(&out, nil), slog.NewJSONHandler(&out, nil)} {
			slog.New(handler).With("with", v).Info("", "key", v, slog.Group("group", "key", v))
		}
	}
	return out.String()
}

// leak returns a spelling of the start of secret that text has, or "".
func leak(text string, secret []byte) string {
	for _, spelling := range []string{
		string(secret[:6]), hex.EncodeToString(secret[:6]), base64.StdEncoding.EncodeToString(secret[:6]),
		strings.Trim(fmt.Sprintf("%d", secret[:6]), "[]"), fmt.Sprint(binary.LittleEndian.Uint64(secret)),
	} {
		if strings.Contains(text, spelling) {
			return spelling
		}
	}
	return ""
}

func TestPrivateKeysAreNeverShown(t *testing.T) {
	a, b := newKex(group.Default()), newSign(group.Default())
	if s := leak(shown(append(holders(a), a.PublicKey(), *a.PublicKey())), a.Bytes()); s != "" {
		t.Errorf("a kex key is shown as %q", s)
	}
	if s := leak(shown(append(holders(b), b.PublicKey(), *b.PublicKey())), b.Bytes()); s != "" {
		t.Errorf("a sign key is shown as %q", s)
	}
	c := newHybrid(group.Default())
	if s := leak(shown(append(holders(c), c.PublicKey(), *c.PublicKey())), c.Bytes()); s != "" {
		t.Errorf("a hybrid key is shown as %q", s)
	}
	if got, want := fmt.Sprintf("%v %x %v", a, *b, kex.PrivateKey{}), "kex.PrivateKey(mestre5-p127, redacted) sign.PrivateKey(mestre5-p127, redacted) kex.PrivateKey(none)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}

	// The check must catch a key that hides behind one pointer.
	type state struct{ scalar group.Scalar }
	planted := struct{ p *state }{&state{*Must(group.Default().NewScalar().SetCanonicalBytes(a.Bytes()))}}
	if leak(shown([]any{planted}), a.Bytes()) == "" {
		t.Error("a planted leak is missed")
	}
}

func FuzzUnmarshal(f *testing.F) {
	for _, kind := range kinds {
		for _, form := range forms {
			f.Add(Must(form.marshal(kind.generate(group.Default()))))
			f.Add(Must(form.marshal(kind.generate(Named("as7-7e37")))))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, kind := range kinds {
			for _, form := range forms {
				k := kind.zero()
				err := form.unmarshal(k, data)
				again, _ := form.marshal(k)
				rest, same := bytes.CutPrefix(data, again)
				if err == nil && (!same || len(bytes.Trim(rest, "\r\n")) > 0) || err != nil && again != nil {
					t.Errorf("%s: %q gives %q, %v", kind.name, data, again, err)
				}
			}
		}
	})
}
