package params

import (
	"bytes"
	"encoding/json"
	"errors"
	"testing"
)

func TestUnmarshalTakesANameOrAFile(t *testing.T) {
	custom := sample(t, "tiny-f5")
	for _, c := range []struct {
		json []byte
		want *Set
	}{
		{[]byte(`"mestre5-p127\n"`), Default()},
		{must(json.Marshal(*Default())), Default()},
		{custom, mustParse(t, custom)},
		{must(json.Marshal(string(custom))), mustParse(t, custom)},
	} {
		var set Set
		if err := json.Unmarshal(c.json, &set); err != nil || !bytes.Equal(must(set.MarshalJSON()), must(c.want.MarshalJSON())) ||
			set.SecurityBits() != c.want.SecurityBits() || set.Endomorphism().Curve().Genus() != 2 {
			t.Errorf("%s gives %v, %v", c.json, set, err)
		}
	}
	if text := must(Default().MarshalText()); string(text) != "mestre5-p127" {
		t.Errorf("the default's text is %s", text)
	}
}

func TestUnmarshalNeverGivesNothing(t *testing.T) {
	for text, cause := range map[string]error{
		`{}`: ErrFormat, `""`: ErrUnknownSet, `7`: ErrUnknownSet, `"x25519"`: ErrUnknownSet,
		string(edit(t, sample(t, "tiny-f5"), "t", "2")): ErrUnsound,
		`null`: nil,
	} {
		var set Set
		if err := json.Unmarshal([]byte(text), &set); !errors.Is(err, cause) || !set.IsZero() {
			t.Errorf("%s gives %v, %v", text, set, err)
		}
	}
	if _, err := (Set{}).MarshalText(); err == nil || string(must(json.Marshal(Set{}))) != "null" {
		t.Error("the zero value is written as a set")
	}
}

func TestRequireBits(t *testing.T) {
	for _, c := range []struct {
		set  *Set
		bits int
		want error
	}{
		{Default(), 127, nil}, {Default(), 128, ErrWeak},
		{must(ByName("as5-5e37")), 85, nil}, {must(ByName("as5-5e37")), 100, ErrWeak},
		{mustParse(t, sample(t, "tiny-f5")), 0, ErrWeak},
		{new(Set), 1, ErrWeak},
	} {
		if err := c.set.RequireBits(c.bits); !errors.Is(err, c.want) {
			t.Errorf("%v at %d bits: %v", c.set, c.bits, err)
		}
	}
}
