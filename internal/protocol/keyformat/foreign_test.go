package keyformat

import (
	"crypto/ecdh"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"strings"
	"testing"

	"golang.org/x/crypto/ssh"
)

// foreignFiles maps files of other programs to what they must be called.
func foreignFiles() map[string]string {
	armor := func(label string, der []byte) string {
		return string(pem.EncodeToMemory(&pem.Block{Type: label, Bytes: der}))
	}
	x, p := must(ecdh.X25519().GenerateKey(rand.Reader)), must(ecdh.P256().GenerateKey(rand.Reader))
	ed := ed25519.NewKeyFromSeed(make([]byte, 32))
	minisign := "RW" + strings.Repeat("A", 54) + "\n"
	files := map[string]string{}
	for _, c := range [][2]string{
		{armor("PRIVATE KEY", must(x509.MarshalPKCS8PrivateKey(x))), "an X25519 private key (PKCS#8)"},
		{armor("PUBLIC KEY", must(x509.MarshalPKIXPublicKey(x.PublicKey()))), "an X25519 public key"},
		{armor("PRIVATE KEY", must(x509.MarshalPKCS8PrivateKey(p))), "an elliptic-curve private key"},
		{string(must(x509.MarshalPKCS8PrivateKey(ed))), "an Ed25519 private key (PKCS#8) in DER"},
		{string(pem.EncodeToMemory(must(ssh.MarshalPrivateKey(ed, "")))), "an SSH private key"},
		{string(ssh.MarshalAuthorizedKey(must(ssh.NewPublicKey(ed.Public())))), "an SSH public key"},
		{armor("CERTIFICATE", nil), "certificate"},
		{armor("PGP PUBLIC KEY BLOCK", nil), "OpenPGP"},
		{armor("OTHER", nil), "another program's PEM file"},
		{"# public key: age1" + strings.Repeat("q", 58) + "\nAGE-SECRET-KEY-1QQ\n", "an age private key"},
		{"age1" + strings.Repeat("q", 58) + "\n", "an age public key"},
		{"untrusted comment: minisign public key 00\n" + minisign, "a minisign public key"},
		{minisign, "a minisign public key"},
		{"untrusted comment: minisign encrypted secret key\nRWRT\n", "a minisign private key"},
		{"untrusted comment: signature from minisign secret key\nRUQ\n", "a minisign signature"},
		{"etajac-v1:other:mestre5-p127:00", "another value of the Go library"},
		{`{"kty": "OKP"}`, "a JSON Web Key"},
		{`{"family": "mestre"}`, "a parameter file"},
		{`{"family": "mestre",}`, "a parameter file"},
		{"\x7fELF\x02\x01\x01\x00", "binary data"},
		{" \r\n", "it is empty"},
		{"Dear reader", "holds no etajac key"},
	} {
		files[c[0]] = c[1]
	}
	return files
}

func TestForeignFilesAreNamed(t *testing.T) {
	for data, want := range foreignFiles() {
		if _, err := Parse([]byte(data)); !errors.Is(err, ErrKind) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", data, err, want)
		}
	}
}
