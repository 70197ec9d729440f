package keyformat

import (
	"bytes"
	"crypto/sha512"
	"encoding/pem"
	"reflect"
	"strings"
	"testing"
	"unicode"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/sign"
)

// FuzzParse checks that what Parse accepts it writes back as the same file, in
// standard PEM, and that its errors are safe to print.
func FuzzParse(f *testing.F) {
	for _, name := range sampleNames() {
		f.Add([]byte(text(name)))
	}
	for _, deliver := range deliveries() {
		f.Add([]byte(deliver(text("k127-sign.pub"))))
	}
	f.Add([]byte(text("pasted/one-line.pub")))
	for data := range foreignFiles() {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Parse(data)
		if err != nil {
			if strings.ContainsFunc(err.Error(), unicode.IsControl) || len(err.Error()) > 600 {
				t.Fatalf("the error is %q", err)
			}
			return
		}
		if file.parameters == nil && file.Kind != Signature && strings.HasPrefix(file.SetID, customPrefix) {
			return // a one-line key, which makes no file without its group
		}
		comment := file.Comment
		if file.Comment = ""; file.SetComment(comment) != nil && strings.ContainsFunc(comment, unicode.IsControl) {
			t.Fatalf("the comment is %q", comment)
		}
		clean := file.Marshal()
		if again, err := Parse(clean); err != nil || !reflect.DeepEqual(again, file) {
			t.Fatalf("%q reads back as another file: %v", clean, err)
		}
		if block, rest := pem.Decode(clean); block == nil || len(rest) > 0 {
			t.Fatalf("%q is not PEM", clean)
		}
	})
}

// FuzzKey puts any body under each sample key's headers. With its Key-ID fixed,
// only the sample's own key may open.
func FuzzKey(f *testing.F) {
	var keys []*File
	for _, name := range sampleNames() {
		if key := sample(name); key.Kind != Signature && (!key.Locked() || name == "custom-locked.key") {
			f.Add(uint8(len(keys)), key.block().Bytes)
			keys = append(keys, key)
		}
	}
	groups := map[string]*group.Group{}
	for _, key := range keys {
		if groups[key.SetID] == nil {
			groups[key.SetID] = groupOf(key)
		}
	}
	f.Fuzz(func(t *testing.T, index uint8, body []byte) {
		original := keys[int(index)%len(keys)]
		block := original.block()
		block.Bytes = body
		file, err := Parse(pem.EncodeToMemory(block))
		if err != nil {
			return
		}
		payload := file.payload
		if !bytes.Equal(file.parameters, original.parameters) {
			_, err = file.Set()
		}
		if err == nil && file.Locked() {
			file, err = file.Unlock(passphrase)
		}
		if err == nil {
			_, err = open(file, groups[file.SetID])
		}
		if err == nil && !bytes.Equal(payload, original.payload) {
			t.Fatalf("%x opens as %v", body, original)
		}
	})
}

// FuzzSignature checks that only the sample's own bytes verify.
func FuzzSignature(f *testing.F) {
	key, original := must(sample("default-sign.pub").PublicKey(group.Default())).(*sign.PublicKey), sample("default.sig")
	digest := sha512.Sum512([]byte(text("message.txt")))
	f.Add(original.payload)
	f.Fuzz(func(t *testing.T, body []byte) {
		block := original.block()
		block.Bytes = body
		file, err := Parse(pem.EncodeToMemory(block))
		if err == nil {
			err = file.Verify(key, digest, "sample")
		}
		if (err == nil) != bytes.Equal(body, original.payload) {
			t.Fatalf("%x: %v", body, err)
		}
	})
}
